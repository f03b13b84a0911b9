import { type ReactNode, useState } from 'react';
import { useTablets } from '../api/queries';
import { hardwareOf, nameOf } from '../fleet/tablet-words';
import { dotted } from '../lib/format';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import type { Source } from './import-request';

export function FromTablet({ onChoose }: { onChoose: (source: Source) => void }): ReactNode {
  const devices =
    useTablets().data?.filter(({ attached, needsTap }) => attached && !needsTap) ?? [];
  const [id, setId] = useState('');
  const chosen = devices.find((device) => device.id === id) ?? devices[0];
  return (
    <Card title="Or copy from a tablet" note="It is only read.">
      <div className="padded row">
        {chosen ? (
          <>
            <select
              className="grow"
              aria-label="Tablet"
              value={chosen.id}
              onChange={(event) => setId(event.target.value)}
            >
              {devices.map((device) => (
                <option key={device.id} value={device.id}>
                  {dotted(nameOf(device), hardwareOf(device))}
                </option>
              ))}
            </select>
            <Button onClick={() => onChoose({ name: nameOf(chosen), device: chosen.id })}>
              Read its networks
            </Button>
          </>
        ) : (
          <p className="muted">Plug in a tablet that already has your networks.</p>
        )}
      </div>
    </Card>
  );
}
