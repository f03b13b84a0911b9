import type { ReactNode } from 'react';
import { SelectField, TextField } from '../ui/fields';
import type { Bind } from './network-form';

const METHODS = { peap: 'PEAP', ttls: 'TTLS' };
const PHASE2 = { mschapv2: 'MSCHAPv2', gtc: 'GTC', pap: 'PAP', mschap: 'MSCHAP' };

export function EapFields({ bind }: { bind: Bind }): ReactNode {
  return (
    <>
      <div className="columns">
        <SelectField {...bind('eapMethod')} options={METHODS} />
        <SelectField {...bind('phase2')} options={PHASE2} />
        <TextField {...bind('identity')} hint="The user name." required />
        <TextField {...bind('anonymousIdentity')} hint="Optional." />
      </div>
      <TextField
        {...bind('domain')}
        hint="The name on the server's certificate, such as radius.example.edu."
        required
      />
    </>
  );
}
