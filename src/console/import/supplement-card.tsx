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

/** Asks for the login, the CA or the domain once some entry is left out for want of it. */
export function SupplementCard({ warnings, value, onChange }: Props): ReactNode {
  const [ca, setCa] = useState<CaFileView>();
  const [asked, setAsked] = useState<string[]>([]);
  const caOption = useOptions().find(({ name }) => name === 'caCert');
  // A field stays while it is being filled in, though its warning goes.
  const fresh = ['give-login', 'give-ca', 'give-domain'].filter(
    (code) => !asked.includes(code) && warnings.some(({ cure }) => cure?.code === code),
  );
  if (fresh.length > 0) setAsked([...asked, ...fresh]);
  if (asked.length === 0) return null;
  return (
    <Card title="Enterprise networks" note="Give what their profile lacks.">
      <div className="padded stack">
        {asked.includes('give-login') && (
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
        {asked.includes('give-domain') && (
          <TextField
            label="Server domain"
            hint="The name on the server’s certificate, such as radius.example.edu. Whoever runs the network knows it."
            value={value.domain}
            onChange={(domain) => onChange({ ...value, domain: domain.trim() })}
          />
        )}
        {asked.includes('give-ca') && caOption && (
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
