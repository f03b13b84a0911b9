import { WifleetError } from '../../common/errors.js';
import type { Stepwise } from '../../common/pacing.js';
import type { NetworkProfile } from '../network.js';
import type { StoreDocument, StoredNetwork, StoreEdit } from '../store-document.js';
import { MAX_STORED_NETWORKS } from '../support.js';
import { readBlock } from './read-block.js';
import { renderFields, renderNetworkBlock } from './render.js';
import { fieldName, linesOf, networkBlocks, type Block } from './syntax.js';

/** What a replaced block never keeps, whether or not the new one has it. */
const NEVER_KEPT = new Set([
  ...['scan_ssid', 'priority', 'id_str', 'disabled'],
  ...['psk', 'mem_only_psk', 'sae_password', 'sae_password_id', 'password'],
  ...['wep_key0', 'wep_key1', 'wep_key2', 'wep_key3'],
  ...['anonymous_identity', 'ca_cert', 'subject_match', 'altsubject_match', 'domain_match'],
]);

interface Entry {
  block: Block;
  network: StoredNetwork;
}

/** Reads a wpa_supplicant.conf. Edits splice its bytes, so all else stays exactly as it is. */
export function* parsingConf(bytes: Buffer): Stepwise<StoreDocument> {
  const text = bytes.toString('latin1');
  const entries: Entry[] = [];
  for (const block of networkBlocks(text)) {
    if (entries.length === MAX_STORED_NETWORKS) {
      throw new WifleetError(
        'TOO_LARGE',
        `wpa_supplicant.conf has more than ${MAX_STORED_NETWORKS} networks. Split the file.`,
      );
    }
    entries.push({ block, network: readBlock(text, block) });
    yield;
  }
  return {
    networks: entries.map(({ network }) => network),
    keyForm: null,
    edit: (changes) => Buffer.from(edit(text, entries, changes), 'latin1'),
  };
}

function edit(text: string, entries: Entry[], changes: StoreEdit): string {
  const rewritten = new Map(changes.remove.map((position) => [position, '']));
  const added: string[] = [];
  for (const { network, replaces = -1 } of changes.put) {
    const entry = entries[replaces];
    if (entry) rewritten.set(replaces, replaceBlock(text, entry, network));
    else added.push(`\n${asBytes(renderNetworkBlock(network))}`);
  }
  let result = '';
  let copied = 0;
  entries.forEach(({ block }, position) => {
    const replacement = rewritten.get(position);
    if (replacement === undefined) return;
    const before = text.slice(copied, block.start);
    result += replacement ? before + replacement : withoutLastBlankLine(before);
    copied = block.end;
  });
  result += text.slice(copied);
  const lastLineIsOpen = added.length > 0 && result !== '' && !result.endsWith('\n');
  return result + (lastLineIsOpen ? '\n' : '') + added.join('');
}

function replaceBlock(
  text: string,
  { block, network: old }: Entry,
  network: NetworkProfile,
): string {
  // Any line of a defective block could be the one for which Android drops it.
  if (old.defect || old.security !== network.security) return asBytes(renderNetworkBlock(network));
  const fields = renderFields(network);
  const written = new Set(fields.map(fieldName));
  let result = text.slice(block.start, block.body.start);
  for (const field of fields) result += `\t${asBytes(field)}\n`;
  for (const line of linesOf(text, block.body)) {
    const name = fieldName(line.content);
    if (!written.has(name) && !NEVER_KEPT.has(name)) result += text.slice(line.start, line.end);
  }
  return result + text.slice(block.body.end, block.end);
}

/** A block is added with a blank line before it, so removing one takes that line along. */
function withoutLastBlankLine(text: string): string {
  return text.replace(/(^|\n)\r?\n$/, '$1');
}

function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}
