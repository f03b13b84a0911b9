import { type ComponentProps, type ReactNode, useId } from 'react';

interface Described {
  label: string;
  hint?: string;
  error?: string;
}

type ControlProps = Pick<ComponentProps<'input'>, 'id' | 'aria-describedby' | 'aria-invalid'>;

export function Field({
  label,
  hint,
  error,
  children,
}: Described & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': note && `${id}-note`, 'aria-invalid': !!error })}
      {note && (
        <small
          id={`${id}-note`}
          role={error && 'alert'}
          className={error && 'field-error tone-bad'}
        >
          {note}
        </small>
      )}
    </div>
  );
}

interface TextProps extends Described, Omit<ComponentProps<'input'>, 'onChange'> {
  onChange: (value: string) => void;
}

export function TextField({ label, hint, error, onChange, ...input }: TextProps): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <input
          autoComplete="off"
          spellCheck={false}
          onChange={(event) => onChange(event.target.value)}
          {...control}
          {...input}
        />
      )}
    </Field>
  );
}

interface SelectProps<T extends string> extends Described {
  value: T;
  options: Record<T, string>;
  onChange: (value: T) => void;
}

export function SelectField<T extends string>(props: SelectProps<T>): ReactNode {
  const { value, options, onChange, ...described } = props;
  return (
    <Field {...described}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.target.value as T)}>
          {Object.entries<string>(options).map(([key, label]) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckProps extends Omit<Described, 'error'> {
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function CheckField({ label, hint, checked, onChange }: CheckProps): ReactNode {
  const id = useId();
  return (
    <div className="check">
      <input
        id={id}
        type="checkbox"
        checked={checked}
        aria-describedby={hint && `${id}-note`}
        onChange={(event) => onChange(event.target.checked)}
      />
      <label htmlFor={id}>{label}</label>
      {hint && <small id={`${id}-note`}>{hint}</small>}
    </div>
  );
}
