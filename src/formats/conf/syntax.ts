// A wpa_supplicant.conf that a person wrote has slips, which the tablets' own codec must not forgive.
import type { Stepwise } from '../../common/pacing.js';
import { lineAt } from '../../common/text.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import { networkBlocks } from '../../wifi/conf/syntax.js';

const SSID_LINE = /^[^#\r\n]{0,200}?\bssid[ \t]*=/im;

/** Mends lone CRs and `network = {`, and refuses a network that would be passed over. */
export function* asMeant(bytes: Buffer): Stepwise<Buffer> {
  const given = bytes.toString('latin1');
  const lines = given.includes('\n') ? given : given.replaceAll('\r', '\n');
  const text = lines.replace(/^([ \t]*network)[ \t]*=[ \t]*\{/gm, '$1={');
  let from = 0;
  for (const { start, end } of networkBlocks(text)) {
    refuseStraySsid(text, from, start);
    from = end;
    yield;
  }
  refuseStraySsid(text, from, text.length);
  return Buffer.from(text, 'latin1');
}

function refuseStraySsid(text: string, from: number, to: number): void {
  const stray = SSID_LINE.exec(text.slice(from, to));
  if (!stray) return;
  const line = lineAt(text, from + stray.index);
  throw wrongFormat(
    `Line ${line} has an ssid outside a network block. Write network={ in lower case, then each setting, then }, each on a line of its own.`,
  );
}
