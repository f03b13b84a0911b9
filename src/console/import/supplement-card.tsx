import { type ReactNode, useState } from 'react';
import type { CaFileView, ImportProblem } from '../api/types';
import { CaField } from '../networks/ca-field';
import { useOptions } from '../networks/use-options';
import { Card } from '../ui/card';
import { TextField } from '../ui/fields';
import type { Supplement } from './import-request';

interface Props {
  warnings: ImportProblem[];
  value: Supplement;
  onChange: (value: Supplement) => void;
}

/** Asks for the login or the CA once some entry is left out for want of it. */
export function SupplementCard({ warnings, value, onChange }: Props): ReactNode {
  const [ca, setCa] = useState<CaFileView>();
  const [asked, setAsked] = useState<string[]>([]);
  const caOption = useOptions().find(({ name }) => name === 'caCert');
  // A field stays while it is being filled in, though its warning goes.
  const fresh = ['identity', 'ca_cert'].filter(
    (name) => !asked.includes(name) && warnings.some(({ column }) => column === name),
  );
  if (fresh.length > 0) setAsked([...asked, ...fresh]);
  if (asked.length === 0) return null;
  return (
    <Card title="Enterprise networks" note="Give what their profile lacks.">
      <div className="padded stack">
        {asked.includes('identity') && (
          <>
            <TextField
              label="Identity"
              hint="The user name that the tablets sign in with."
              value={value.identity}
              onChange={(identity) => onChange({ ...value, identity })}
            />
            <TextField
              label="Password"
              type="password"
              autoComplete="new-password"
              value={value.password}
              onChange={(password) => onChange({ ...value, password })}
            />
          </>
        )}
        {asked.includes('ca_cert') && caOption && (
          <CaField
            option={{ ...caOption, unset: 'None chosen' }}
            ca={ca}
            onChange={(chosen) => {
              setCa(chosen);
              onChange({ ...value, caCert: chosen?.pem ?? '' });
            }}
          />
        )}
      </div>
    </Card>
  );
}
