import { useCallback, useState } from 'react';

export interface Selection {
  selected: ReadonlySet<string>;
  select: (ids: string[], isOn: boolean) => void;
  clear: () => void;
}

export function useSelection(): Selection {
  const [selected, setSelected] = useState<ReadonlySet<string>>(new Set());
  const select = useCallback((ids: string[], isOn: boolean) => {
    setSelected((before) => {
      const after = new Set(before);
      for (const id of ids) after[isOn ? 'add' : 'delete'](id);
      return after;
    });
  }, []);
  const clear = useCallback(() => setSelected(new Set()), []);
  return { selected, select, clear };
}
