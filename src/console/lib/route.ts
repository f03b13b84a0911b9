import { createStore, useStore } from './store';

const hash = createStore(location.hash);
window.addEventListener('hashchange', () => hash.set(location.hash));

export const links = {
  fleet: '#/',
  networks: '#/networks',
  refusedNetworks: '#/networks?health=refused',
  outOfDate: '#/?state=out-of-date',
  doctor: '#/doctor',
  access: '#/access',
  settings: '#/settings',
  import: '#/import',
  history: '#/history',
  changes: '#/history/changes',
  network: (ssid: string) => `#/networks?search=${encodeURIComponent(ssid)}`,
  tablet: (id: string) => `#/tablets/${encodeURIComponent(id)}`,
  run: (id: string) => `#/runs/${encodeURIComponent(id)}`,
};

export interface Route {
  page: string;
  id: string;
  query: URLSearchParams;
}

export function useRoute(): Route {
  const [path = '', query] = useStore(hash).split('?');
  const [, page = '', id = ''] = path.split('/');
  return { page, id: decode(id), query: new URLSearchParams(query) };
}

/** Changes keys of the address's query, with no entry in the history. An empty value drops its key. */
export function setQuery(changes: Record<string, string | null>): void {
  const [path, before] = location.hash.split('?');
  const query = new URLSearchParams(before);
  for (const [key, value] of Object.entries(changes)) {
    if (value) query.set(key, value);
    else query.delete(key);
  }
  history.replaceState(
    null,
    '',
    `${path || links.fleet}${query.size > 0 ? '?' : ''}${query.toString()}`,
  );
  hash.set(location.hash);
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
