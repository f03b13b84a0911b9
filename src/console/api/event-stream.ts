import type { ServerEvent } from './types';

interface Listener {
  onOpen(): void;
  onEvent(event: ServerEvent): void;
  onLost(): void;
}

const RETRY_MS = 1500;
/** The service pings every 15 s. */
const SILENCE_MS = 40_000;

/** Listens until the returned function is called. EventSource's own retry gives up on some errors. */
export function listen(listener: Listener): () => void {
  let source: EventSource | undefined;
  let timer: number | undefined;

  const after = (ms: number, action: () => void): void => {
    window.clearTimeout(timer);
    timer = window.setTimeout(action, ms);
  };
  const close = (): void => {
    window.clearTimeout(timer);
    source?.close();
  };
  const lose = (): void => {
    close();
    listener.onLost();
    after(RETRY_MS, connect);
  };
  // A browser allows six connections to a host, so tabs out of sight give theirs up.
  const connect = (): void => {
    close();
    if (document.hidden) return;
    source = new EventSource('/api/events');
    source.onopen = () => listener.onOpen();
    source.onerror = lose;
    source.onmessage = ({ data }: MessageEvent<string>) => {
      after(SILENCE_MS, lose);
      listener.onEvent(JSON.parse(data) as ServerEvent);
    };
    after(SILENCE_MS, lose);
  };

  connect();
  document.addEventListener('visibilitychange', connect);
  return () => {
    document.removeEventListener('visibilitychange', connect);
    close();
  };
}
