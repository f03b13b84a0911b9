import { useTablets } from '../api/queries';

/** Gives a tablet's name, or its serial if it has none or has been forgotten. */
export function useTabletNames(): (serial: string) => string {
  const names = new Map(useTablets().data?.map(({ id, name }) => [id, name]));
  return (serial) => names.get(serial) ?? serial;
}
