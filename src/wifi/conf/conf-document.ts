import { WifleetError } from '../../common/errors.js';
import type { Stepwise } from '../../common/pacing.js';
import { utf8AsLatin1 } from '../../common/text.js';
import { CONF_API } from '../android-versions.js';
import { caFolderFor } from '../ca-file.js';
import { editsInPlace } from '../namesakes.js';
import type { NetworkProfile } from '../network.js';
import type { StoreDocument, StoredNetwork, StoreEdit } from '../store-document.js';
import { MAX_STORED_NETWORKS } from '../support.js';
import { readBlock } from './read-block.js';
import { survivesEdit } from './read-extras.js';
import { blockOf, renderFields } from './render.js';
import { commentedPassphrase, fieldName, linesOf, networkBlocks, type Block } from './syntax.js';

/** A global line of Samsung's, whose supplicant saves secrets encrypted. */
const ENCRYPTS = /^ss_enc=1\r?$/m;

interface Entry {
  block: Block;
  network: StoredNetwork;
}

/** Reads a wpa_supplicant.conf. Edits splice its bytes, so all else stays exactly as it is. */
export function* parsingConf(bytes: Buffer): Stepwise<StoreDocument> {
  const text = bytes.toString('latin1');
  const encrypts = text.includes('ss_enc=1') && ENCRYPTS.test(text);
  const entries: Entry[] = [];
  for (const block of networkBlocks(text)) {
    if (entries.length === MAX_STORED_NETWORKS) {
      throw new WifleetError(
        'TOO_LARGE',
        `wpa_supplicant.conf has more than ${MAX_STORED_NETWORKS} networks. Split the file.`,
      );
    }
    entries.push({ block, network: readBlock(text, block, encrypts) });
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
  const caFolder = changes.caFolder ?? caFolderFor(CONF_API);
  for (const { network, replaces = -1 } of changes.put) {
    const entry = entries[replaces];
    const fields = renderFields(network, entry?.network, caFolder).map(utf8AsLatin1);
    if (entry) rewritten.set(replaces, replaceBlock(text, entry, network, fields));
    else added.push(`\n${blockOf(fields)}`);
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
  ours: string[],
): string {
  // Samsung's switch is written only into a block that has it, as another supplicant would drop that.
  const autoJoin = `autojoin=${Number(network.options?.autoJoin ?? true)}`;
  const fields = old.options?.autoJoin === false ? [...ours, autoJoin] : ours;
  // Any line of a defective block could be the one for which Android drops it.
  if (!editsInPlace(old, network)) return blockOf(old.defect ? ours : fields);
  const written = new Set(fields.map(fieldName));
  let result = text.slice(block.start, block.body.start);
  for (const field of fields) result += `\t${field}\n`;
  for (const { content, start, end } of linesOf(text, block.body)) {
    const [name, line] = [fieldName(content), text.slice(start, end)];
    if (!written.has(name) && survivesEdit(name) && !commentedPassphrase(line)) result += line;
  }
  return result + text.slice(block.body.end, block.end);
}

/** A block is added with a blank line before it, so removing one takes that line along. */
function withoutLastBlankLine(text: string): string {
  return text.replace(/(^|\n)\r?\n$/, '$1');
}
