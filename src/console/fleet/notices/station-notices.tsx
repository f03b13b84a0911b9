import type { ReactNode } from 'react';
import { useStations } from '../../api/queries';
import { withCure } from '../../lib/cures';
import { Notice } from '../../ui/notice';
import { stationName } from '../device-words';

export function StationNotices(): ReactNode {
  return useStations().data?.map(({ name, error, warning }) => {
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
