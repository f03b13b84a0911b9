import type { ReactNode } from 'react';
import { SelectField } from '../ui/fields';

const ENCODINGS: Record<string, string> = {
  '': 'Automatic',
  'windows-1252': 'Western European (windows-1252)',
  'windows-1250': 'Central European (windows-1250)',
  'windows-1257': 'Baltic (windows-1257)',
  'windows-1251': 'Cyrillic (windows-1251)',
  'windows-1253': 'Greek (windows-1253)',
  'windows-1254': 'Turkish (windows-1254)',
  'windows-1255': 'Hebrew (windows-1255)',
  'windows-1256': 'Arabic (windows-1256)',
  'windows-874': 'Thai (windows-874)',
  'windows-1258': 'Vietnamese (windows-1258)',
  gbk: 'Simplified Chinese (GBK)',
  big5: 'Traditional Chinese (Big5)',
  shift_jis: 'Japanese (Shift JIS)',
  'euc-kr': 'Korean (EUC-KR)',
  cp850: 'MS-DOS, Western European (850)',
  cp437: 'MS-DOS, United States (437)',
  macintosh: 'Old Mac (Mac Roman)',
};

export function EncodingField(props: {
  value: string;
  onChange: (name: string) => void;
}): ReactNode {
  return (
    <SelectField
      label="Encoding"
      hint="Only for text that was not saved as UTF-8."
      options={ENCODINGS}
      {...props}
    />
  );
}
