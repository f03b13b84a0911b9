import { useMutation } from '@tanstack/react-query';
import { FileUp, ShieldCheck } from 'lucide-react';
import { type ReactNode, useId, useRef } from 'react';
import { send } from '../api/client';
import type { CaFileView, CaView, OptionDescription } from '../api/types';
import { Button } from '../ui/button';
import { ErrorNotice, Notice } from '../ui/notice';

/** The service states its limit. This only spares sending it the whole of a wrong file. */
const MOST_BYTES_SENT = 2 ** 20;

interface Props {
  option: OptionDescription;
  ca?: CaView;
  error?: string;
  onChange: (ca: CaFileView | undefined) => void;
}

export function CaField({ option, ca, error, onChange }: Props): ReactNode {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const read = useMutation({
    mutationFn: async (file: File) =>
      send<CaFileView>(
        'POST',
        '/api/network-options/ca',
        await file.slice(0, MOST_BYTES_SENT).arrayBuffer(),
      ),
    onSuccess: (chosen) => onChange(chosen),
  });
  const remove = (): void => {
    read.reset();
    onChange(undefined);
  };
  return (
    <div className="field ca-field" role="group" aria-labelledby={id}>
      <strong id={id}>{option.label}</strong>
      <div aria-live="polite">
        {ca ? <Certificates ca={ca} /> : <p className="muted">{option.unset}.</p>}
      </div>
      {ca?.warning && <Notice tone="warn">{ca.warning}</Notice>}
      <div className="row">
        <Button icon={FileUp} busy={read.isPending} onClick={() => input.current?.click()}>
          Choose a file
        </Button>
        {ca && <Button onClick={remove}>Remove the CA</Button>}
      </div>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) read.mutate(target.files[0]);
          // So that the same file can be chosen again once it is corrected.
          target.value = '';
        }}
      />
      <small>{option.help}.</small>
      <ErrorNotice error={error ? new Error(error) : read.error} />
    </div>
  );
}

function Certificates({ ca }: { ca: CaView }): ReactNode {
  return (
    <ul>
      {ca.certificates.map(({ subject, expiresAt }, index) => (
        <li key={index} className="row">
          <ShieldCheck />
          <span className="grow">{subject}</span>
          <span className="muted nowrap">until {expiresAt.split('T')[0]}</span>
        </li>
      ))}
    </ul>
  );
}
