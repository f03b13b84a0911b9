import { isUtf8 } from 'node:buffer';
import { remembering } from '../common/remembering.js';

/** An SSID is bytes, not text. It is held as lower-case hex, so that it can key a map. */
export type Ssid = string & { readonly brand: unique symbol };

const CONTROL_CHARACTER = /[\p{Cc}\ufffe\uffff]/u;
const labels = remembering<string>();

export function toSsid(value: string | Uint8Array): Ssid {
  return Buffer.from(value).toString('hex') as Ssid;
}

export function ssidFromHex(hex: string): Ssid | undefined {
  return /^(?:[0-9a-f]{2})+$/i.test(hex) ? (hex.toLowerCase() as Ssid) : undefined;
}

export function ssidBytes(ssid: Ssid): Buffer {
  return Buffer.from(ssid, 'hex');
}

/** The SSID as text, when it is UTF-8 with no control characters. */
export function ssidText(ssid: Ssid): string | undefined {
  const bytes = ssidBytes(ssid);
  const text = bytes.toString();
  return isUtf8(bytes) && !CONTROL_CHARACTER.test(text) ? text : undefined;
}

/** For people to read: the text, or ASCII with `\xHH` for the other bytes. */
export function ssidLabel(ssid: Ssid): string {
  return labels(ssid, () => ssidText(ssid) ?? escaped(ssidBytes(ssid)));
}

function escaped(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
