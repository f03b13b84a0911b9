// Follows one tablet from "nothing is plugged in" to "ready", and says what to do at each point.
import { useQuery } from '@tanstack/react-query';
import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { send } from '../../api/client';
import { useStations } from '../../api/queries';
import type { Check, TabletView } from '../../api/types';
import { withCure } from '../../lib/cures';
import { plural } from '../../lib/format';
import type { PlanRequest } from '../../plan/plan-dialog';
import { useService } from '../../settings/use-service';
import { Button } from '../../ui/button';
import { Loading } from '../../ui/loaded';

const DRIVERS_URL = 'https://developer.android.com/studio/run/oem-usb';

interface TabletStep {
  isDone: boolean;
  advice: ReactNode;
  /** The one tablet that can be provisioned now, and how. */
  ready?: PlanRequest;
}

export function useTabletStep(devices: TabletView[]): TabletStep {
  const hasAdb = useStations().data?.some(({ healthy }) => healthy) ?? true;
  const attached = devices.filter((device) => device.attached);
  const usable = attached.filter(
    ({ connection }) => connection === 'device' || connection === 'recovery',
  );
  // The check raises a root prompt, so a whole cart is not asked unbidden.
  const tablet = attached.length === 1 ? usable[0] : undefined;
  const check = useQuery({
    queryKey: ['first-tablet', tablet?.place],
    queryFn: () => send<Check>('POST', '/api/doctor/tablet', { place: tablet?.place }),
    enabled: tablet !== undefined,
    staleTime: 'static',
    gcTime: 0,
  });
  const waiting = (advice: ReactNode): TabletStep => ({ isDone: false, advice });

  if (!hasAdb) return waiting(<p className="muted">wifleet can see tablets once adb runs.</p>);
  const [first] = attached;
  if (!first) return waiting(<NoTablet />);
  if (usable.length === 0) return waiting(<NotUsable tablet={first} />);
  if (!tablet) {
    const advice = <p className="muted">{plural(usable.length, 'tablet')} plugged in.</p>;
    return { isDone: true, advice };
  }
  if (check.isFetching || (!check.data && !check.error)) {
    return waiting(
      <>
        <Loading>Checking the tablet…</Loading>
        <p>If it asks for superuser access, choose “Forever” and tap Grant.</p>
      </>,
    );
  }
  const checkAgain = (
    <Button icon={RotateCw} onClick={() => void check.refetch()}>
      Check again
    </Button>
  );
  if (check.error)
    return waiting(
      <Advice title="It could not be checked" text={check.error.message}>
        {checkAgain}
      </Advice>,
    );

  const { status, code, methods = [] } = check.data;
  if (status !== 'failed' && methods.length > 0) {
    const advice = <Advice title="The tablet is ready" text="It answers, and has granted root." />;
    return { isDone: true, advice, ready: { tablets: [tablet.id] } };
  }
  if (code === 'ROOT_MISSING' && methods.includes('live')) {
    const text =
      'Its version of Android can do without. It then gets no backup, and no networks that need a user name, such as eduroam.';
    const advice = (
      <Advice title="The tablet has no root" text={text}>
        {checkAgain}
      </Advice>
    );
    return {
      isDone: true,
      advice,
      ready: { tablets: [tablet.id], options: { withoutRoot: true } },
    };
  }
  return waiting(<Advice {...obstacleWords(check.data)}>{checkAgain}</Advice>);
}

function obstacleWords(check: Check): { title: string; text: string } {
  switch (check.code) {
    case 'ROOT_MISSING':
      return {
        title: 'The tablet has no root',
        text: 'On this tablet, wifleet needs root to change the saved networks. Root it with Magisk, or start it in TWRP. With KernelSU, grant root to “Shell” in its app.',
      };
    case 'ROOT_DENIED':
      return {
        title: 'The tablet refused root',
        text: 'In its Magisk or SuperSU app, allow “Shell” for good, and set superuser access to “Apps and ADB”.',
      };
    case 'ROOT_UNANSWERED':
      return {
        title: 'The tablet is asking about root',
        text: 'Unlock it, and check again. On the superuser prompt, choose “Forever” and tap Grant.',
      };
    default:
      return { title: 'The tablet is not ready', text: withCure(check) };
  }
}

function Advice({
  title,
  text,
  children,
}: {
  title: string;
  text: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <>
      <strong>{title}</strong>
      <p className="muted">{text}</p>
      {children}
    </>
  );
}

function NoTablet(): ReactNode {
  const needsDriver = useService().data?.platform === 'win32';
  return (
    <>
      <strong>No tablet is seen yet</strong>
      <ul className="muted hints">
        <li>Use a USB cable that carries data. Some only charge.</li>
        <li>
          In the tablet’s settings, under About, tap “Build number” seven times. Then turn on USB
          debugging in Developer options.
        </li>
        {needsDriver && (
          <li>
            If it still does not show, Windows needs its maker’s{' '}
            <a href={DRIVERS_URL} target="_blank" rel="noreferrer">
              USB driver
            </a>
            .
          </li>
        )}
      </ul>
    </>
  );
}

function NotUsable({ tablet: { connection, error } }: { tablet: TabletView }): ReactNode {
  if (connection === 'unauthorized' || connection === 'authorizing') {
    const text =
      'Unlock it, tick “Always allow from this computer”, and tap Allow. If it asks nothing, plug it in again.';
    return <Advice title="The tablet is waiting for Allow" text={text} />;
  }
  const text = error ? withCure(error) : 'Plug it in again, or try another cable.';
  return <Advice title="The tablet does not answer yet" text={text} />;
}
