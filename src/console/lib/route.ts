import { createStore, useStore } from './store';

const hash = createStore(location.hash);
window.addEventListener('hashchange', () => hash.set(location.hash));

export const links = {
  fleet: '#/',
  networks: '#/networks',
  import: '#/import',
  history: '#/history',
  changes: '#/history/changes',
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

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
