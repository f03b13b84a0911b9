import type { ReactNode } from 'react';
import { createStore, useStore } from '../lib/store';

const SHOWN_MS = 6000;
const message = createStore('');
let timer: number | undefined;

/** Says something in passing. */
export function toast(text: string): void {
  message.set(text);
  window.clearTimeout(timer);
  timer = window.setTimeout(() => message.set(''), SHOWN_MS);
}

export function Toast(): ReactNode {
  const text = useStore(message);
  return <div role="status">{text && <p className="toast">{text}</p>}</div>;
}
