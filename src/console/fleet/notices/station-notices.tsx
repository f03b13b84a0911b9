import type { ReactNode } from 'react';
import { useStations } from '../../api/queries';
import { withCure } from '../../lib/cures';
import { Notice } from '../../ui/notice';
import { useAdbOffer } from '../first-tablet/adb-card';
import { stationName } from '../tablet-words';

export function StationNotices(): ReactNode {
  const isAdbOffered = useAdbOffer() !== null;
  return useStations().data?.map(({ name, error, warning }) => {
    if (isAdbOffered && error?.code === 'ADB_NOT_INSTALLED') return null;
    const title = error ? `${stationName(name)} cannot reach its tablets` : stationName(name);
    return (
      (error ?? warning) && (
        <Notice key={name} tone={error ? 'bad' : 'warn'} title={title}>
          {error && withCure(error)} {warning}
        </Notice>
      )
    );
  });
}
