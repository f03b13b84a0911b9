import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { FieldProblem, NetworkView, OptionDescription, OptionsPatch } from '../api/types';
import { SelectField, TextField } from '../ui/fields';
import { CaField } from './ca-field';
import { errorOfField } from './network-form';

type Value = string | boolean | null;

const YES_NO = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

interface Props {
  options: OptionDescription[];
  stored?: NetworkView;
  /** Only what was touched: the rest keeps its stored value. */
  changes: OptionsPatch;
  problems: FieldProblem[];
  onChange: (changes: OptionsPatch) => void;
}

export function AdvancedFields({ options, stored, changes, problems, onChange }: Props): ReactNode {
  const details = useRef<HTMLDetailsElement>(null);
  const [ca, setCa] = useState(stored?.ca);
  const valueOf = ({ name }: OptionDescription): Value =>
    (name in changes ? changes[name] : stored?.[name]) ?? null;
  const errorOf = ({ name }: OptionDescription): string | undefined => errorOfField(problems, name);
  const inUse = options.filter((option) => valueOf(option) !== null);
  const needsAttention = options.some(errorOf) || Boolean(stored?.ca?.warning);
  useEffect(() => {
    if (!needsAttention || !details.current) return;
    details.current.open = true;
    details.current.scrollIntoView();
  }, [needsAttention]);

  return (
    <details ref={details} className="advanced">
      <summary>
        Advanced <span className="muted">{inUse.map(({ label }) => label).join(', ')}</span>
      </summary>
      <div className="stack">
        {options.map((option) => {
          const field = { option, error: errorOf(option) };
          const change = (value: Value): void => onChange({ [option.name]: value });
          return option.kind === 'certificate' ? (
            <CaField
              key={option.name}
              {...field}
              ca={ca}
              onChange={(chosen) => {
                setCa(chosen);
                change(chosen?.pem ?? null);
              }}
            />
          ) : (
            <OptionField key={option.name} {...field} value={valueOf(option)} onChange={change} />
          );
        })}
      </div>
    </details>
  );
}

interface FieldProps {
  option: OptionDescription;
  value: Value;
  error?: string;
  onChange: (value: Value) => void;
}

function OptionField({ option, value, error, onChange }: FieldProps): ReactNode {
  const field = { label: option.label, hint: `${option.help}.`, error, value: String(value ?? '') };
  if (option.kind === 'text') {
    return (
      <TextField
        {...field}
        placeholder={option.unset}
        onChange={(text) => onChange(text || null)}
      />
    );
  }
  const choices = [
    { value: null, label: option.unset },
    ...(option.choices ?? YES_NO).filter(({ label }) => label !== option.unset),
  ];
  const keyOf = (choice: { value: Value }): string => String(choice.value ?? '');
  return (
    <SelectField
      {...field}
      options={Object.fromEntries(choices.map((choice) => [keyOf(choice), choice.label]))}
      onChange={(key) => onChange(choices.find((choice) => keyOf(choice) === key)?.value ?? null)}
    />
  );
}
