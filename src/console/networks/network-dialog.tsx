import { type ReactNode, useState } from 'react';
import { problemOf, send } from '../api/client';
import { useWhenTabletsFollow } from '../api/queries';
import type { NetworkView, OptionsPatch } from '../api/types';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { CheckField, Field, SelectField, TextField } from '../ui/fields';
import { GroupsField } from '../ui/groups';
import { ErrorNotice } from '../ui/notice';
import { toast } from '../ui/toast';
import { AdvancedFields } from './advanced-fields';
import { EapFields } from './eap-fields';
import { type Bind, errorOfField, toForm, touchedFields } from './network-form';
import { FIELD_LABELS, hasPassword, isEnterprise, SECURITY_LABELS } from './network-words';
import { refreshNetworks } from './refresh-networks';
import { SaveWarnings } from './save-warnings';
import { useCheckedSave } from './use-checked-save';
import { useOptions } from './use-options';

interface Props {
  /** Absent for a new one. */
  network?: NetworkView;
  onClose: () => void;
}

export function NetworkDialog({ network, onClose }: Props): ReactNode {
  const [form, setForm] = useState(() => toForm(network));
  const [showsPassword, setShowsPassword] = useState(false);
  const [changedOptions, setChangedOptions] = useState<OptionsPatch>({});
  const options = useOptions().filter(({ onlyEap }) => !onlyEap || isEnterprise(form.security));
  const request = {
    ...touchedFields(form, network),
    ...Object.fromEntries(options.map(({ name }) => [name, changedOptions[name]])),
  };
  const when = useWhenTabletsFollow();
  const save = useCheckedSave({
    request,
    check: () => send('POST', '/api/networks/check', { ...request, ssidHex: network?.ssidHex }),
    save: async () => {
      await (network
        ? send('PATCH', `/api/networks/${network.ssidHex}`, request)
        : send('POST', '/api/networks', request));
      await refreshNetworks();
      toast(`Saved “${form.ssid}”. Tablets get it ${when}.`);
      onClose();
    },
  });
  const problems = problemOf(save.error)?.errors ?? [];
  const bind: Bind = (field) => ({
    label: FIELD_LABELS[field],
    value: form[field],
    error: errorOfField(problems, field),
    onChange: (value) => setForm({ ...form, [field]: value }),
  });
  const note = bind('note');
  const confirm = (
    <Button type="submit" look="primary" busy={save.isPending}>
      {save.warnings.length > 0 ? 'Save anyway' : 'Save'}
    </Button>
  );

  return (
    <Dialog
      title={network ? `Edit ${network.ssid}` : 'Add a network'}
      actions={confirm}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      {problems.length === 0 && <ErrorNotice error={save.error} />}
      <SaveWarnings warnings={save.warnings} />
      <TextField {...bind('ssid')} hint="Capitals and spaces count." required />
      <CheckField
        label="Hidden: it does not broadcast its name"
        checked={form.hidden}
        onChange={bind('hidden').onChange}
      />
      <div className="columns">
        <SelectField {...bind('security')} options={SECURITY_LABELS} />
        <TextField {...bind('priority')} hint="Higher is preferred." type="number" min={0} />
      </div>
      {hasPassword(form.security) && (
        <div className="stack tight">
          <TextField
            {...bind('password')}
            type={showsPassword ? 'text' : 'password'}
            autoComplete="new-password"
            hint={
              network && hasPassword(network.security)
                ? 'Leave it empty to keep the current one.'
                : undefined
            }
          />
          <CheckField
            label="Show what I type"
            checked={showsPassword}
            onChange={setShowsPassword}
          />
        </div>
      )}
      {isEnterprise(form.security) && <EapFields bind={bind} />}
      <GroupsField {...bind('groups')} hint="A network in no group goes to every tablet." />
      <Field label={note.label} error={note.error}>
        {(control) => (
          <textarea
            {...control}
            rows={2}
            value={note.value}
            onChange={(event) => note.onChange(event.target.value)}
          />
        )}
      </Field>
      <AdvancedFields
        options={options}
        stored={network}
        changes={changedOptions}
        problems={problems}
        onChange={(changes) => setChangedOptions((before) => ({ ...before, ...changes }))}
      />
    </Dialog>
  );
}
