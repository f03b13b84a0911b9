// The tablets' own codec reads a block as Android would, and must not forgive anything. A file that a
// person wrote is first brought into that form, by the rules of wpa_supplicant on any computer.
import { paced, type Stepwise } from '../../common/pacing.js';
import { lineAt } from '../../common/text.js';
import { Budget } from '../../spreadsheet/budget.js';
import { MAX_IMPORT_ROWS, tooManyRows } from '../../spreadsheet/limits.js';
import { listed, wrongFormat } from '../../spreadsheet/problems.js';
import { BlockFields } from '../../wifi/conf/block-fields.js';
import { parsingConf } from '../../wifi/conf/conf-document.js';
import { fieldName, linesOf, networkBlocks } from '../../wifi/conf/syntax.js';
import { trustInCertificates } from '../entries/server.js';
import type { ImportSource } from '../source.js';
import { sourceFromStore, type StoreEntry } from '../store-source.js';
import { readPhase2 } from '../table/words.js';
import { isKnownSetting } from './settings.js';

const SSID_LINE = /^[^#\r\n]{0,200}?\bssid[ \t]*=/im;
const BLOB = /^[ \t]*blob-base64-([^=\n]{1,200})=\{[ \t\r]*\n([^{}]*)\}/gm;
const BLOB_SCHEME = 'blob://';

export async function readConf(bytes: Buffer, budget: Budget): Promise<ImportSource> {
  const text = mendSlips(bytes.toString('latin1'));
  const { plain, blocks, unknownLines } = await paced(simplifying(text, budget));
  const { networks } = await paced(parsingConf(Buffer.from(plain, 'latin1')));
  const blobs = new Map(Array.from(text.matchAll(BLOB), ([, name, base64]) => [name, base64]));
  const entries = networks.map((network, index): StoreEntry => {
    const { caPath = '', options } = network;
    const blob = caPath.startsWith(BLOB_SCHEME) && blobs.get(caPath.slice(BLOB_SCHEME.length));
    const caCert = blob && trustInCertificates([Buffer.from(blob, 'base64')]).caCert;
    return { ...network, ...blocks[index], ...(caCert && { options: { ...options, caCert } }) };
  });
  const source = await sourceFromStore(entries, 'conf');
  if (unknownLines.length > 0) {
    // The name is not quoted, as a password may have slipped onto a line of its own.
    const lines = `${unknownLines.length === 1 ? 'line' : 'lines'} ${listed(unknownLines)}`;
    const message = `Ignored a setting that wpa_supplicant does not know, on ${lines}. Check its spelling.`;
    source.warnings.push({ code: 'unknown-setting', message });
  }
  return source;
}

/** Lone CRs, and `network = {`. */
function mendSlips(given: string): string {
  const lines = given.includes('\n') ? given : given.replaceAll('\r', '\n');
  return lines.replace(/^([ \t]*network)[ \t]*=[ \t]*\{/gm, '$1={');
}

interface Simplified {
  plain: string;
  /** What each block says that the codec does not see. */
  blocks: Pick<StoreEntry, 'remarks'>[];
  unknownLines: number[];
}

/** Appends to each block the plain form of its settings, as the last of a repeated name wins. */
function* simplifying(text: string, budget: Budget): Stepwise<Simplified> {
  const result: Simplified = { plain: '', blocks: [], unknownLines: [] };
  let from = 0;
  let line = 1;
  for (const { start, body, end } of networkBlocks(text)) {
    if (result.blocks.length === MAX_IMPORT_ROWS) throw tooManyRows();
    refuseStraySsid(text, from, start);
    line += lineAt(text.slice(from), body.start - from) - 1;
    for (const { content } of linesOf(text, body)) {
      budget.addValue();
      const name = fieldName(content);
      if (/^\w+$/.test(name) && !isKnownSetting(name)) result.unknownLines.push(line);
      line++;
    }
    line++;
    const fields = new BlockFields(text, body);
    result.plain += text.slice(from, body.end) + plainEapLines(fields) + text.slice(body.end, end);
    result.blocks.push({ remarks: unusedSecrets(fields) });
    from = end;
    yield;
  }
  refuseStraySsid(text, from, text.length);
  return { ...result, plain: result.plain + text.slice(from) };
}

/** One method, one inner method, and no password that is a hash or is kept elsewhere. */
function plainEapLines(fields: BlockFields): string {
  const lines: string[] = [];
  const options = fields.raw('phase2').replaceAll('"', '').toUpperCase().split(/\s+/);
  const inners = options.flatMap((option) => /^AUTH(?:EAP)?=(\w+)$/.exec(option)?.[1] ?? []);
  const inner = inners.find((name) => readPhase2(name));
  if (inner) lines.push(`phase2="auth=${inner}"`);
  else if (inners.length === 0 && fields.raw('phase2').startsWith('"')) lines.push('phase2=NULL');

  // With no list, every method is allowed.
  const hasLogin = fields.raw('key_mgmt').includes('EAP') && fields.raw('password');
  const methods = fields.raw('eap') || !hasLogin ? fields.words('eap') : ['PEAP', 'TTLS'];
  const usable = methods.filter((name) => name === 'PEAP' || name === 'TTLS');
  const needsTtls = (inner === 'PAP' || inner === 'MSCHAP') && usable.includes('TTLS');
  if (usable[0]) lines.push(`eap=${needsTtls ? 'TTLS' : usable[0]}`);

  if (/^(?:hash|ext):/.test(fields.raw('password'))) lines.push('password=NULL');
  return lines.map((line) => `${line}\n`).join('');
}

function unusedSecrets(fields: BlockFields): string[] {
  const kinds = fields.words('key_mgmt');
  const isOpen = kinds.length > 0 && kinds.every((kind) => kind === 'NONE' || kind === 'OWE');
  const unused = isOpen && ['psk', 'sae_password', 'password'].find((name) => fields.raw(name));
  return unused
    ? [
        `has a ${unused} that its key_mgmt makes no use of, so that is ignored. If the network needs it, correct key_mgmt.`,
      ]
    : [];
}

function refuseStraySsid(text: string, from: number, to: number): void {
  const stray = SSID_LINE.exec(text.slice(from, to));
  if (!stray) return;
  const line = lineAt(text, from + stray.index);
  throw wrongFormat(
    `Line ${line} has an ssid outside a network block. Write network={ in lower case, then each setting, then }, each on a line of its own.`,
  );
}
