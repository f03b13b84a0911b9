import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'drift' | 'plain';

/** A state is always an icon and a word; the tone only supports them. */
export interface Look {
  label: string;
  icon: LucideIcon;
  tone: Tone;
}

export function Badge({ label, icon: Icon, tone }: Look): ReactNode {
  return (
    <span className={`badge tone-${tone}`}>
      <Icon />
      {label}
    </span>
  );
}
