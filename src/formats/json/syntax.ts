import { type ParsedTokenInfo, Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { WifleetError } from '../../common/errors.js';
import { paced } from '../../common/pacing.js';
import { lineAt } from '../../common/text.js';
import { Budget } from '../../spreadsheet/budget.js';
import { pacedChunks } from '../../spreadsheet/chunks.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import type { Dictionary, Value } from '../syntax/value.js';
import { asStrictJson } from './extensions.js';

/** Without it, a whole policy inside one string is joined from a million pieces at once. */
const STRING_BUFFER_BYTES = 64 * 1024;

/** Shared, as a map takes 200 bytes and a file can hold a million "{}". Nothing changes a parsed value. */
const EMPTY_OBJECT: Dictionary = new Map();

/** Gives a number as its text: a password of 20 digits does not survive as a double. */
class ExactTokenizer extends Tokenizer {
  lastNumber = '';

  protected override parseNumber(text: string): number {
    this.lastNumber = text;
    return 0;
  }
}

/** The values of a JSON file: one, or one to a line. Unlike `JSON.parse`, it does not block. */
export async function parseJson(file: Buffer, budget: Budget): Promise<Value[]> {
  const utf8 = await paced(asStrictJson(file));
  const documents: Value[] = [];
  const open: Value[] = [documents];
  const tokenizer = new ExactTokenizer({ stringBufferSize: STRING_BUFFER_BYTES });
  const grammar = new TokenParser({ separator: '', keepStack: false });
  let previous: ParsedTokenInfo | undefined;
  let key: string | undefined;
  let offset = 0;
  const line = (): number => lineAt(utf8.toString('latin1', 0, offset), offset);
  const add = (value: Value): void => {
    const isContainer = Array.isArray(value) || value instanceof Map;
    budget.addValue(isContainer ? open.length : 0);
    const parent = open.at(-1);
    if (
      parent instanceof Map &&
      key !== undefined &&
      parent.has(key) &&
      parent.get(key) !== value
    ) {
      throw wrongFormat(
        `A JSON object has the same key twice, near line ${line()}. If they are two networks, put "},{" between them.`,
      );
    }
    if (Array.isArray(parent)) parent.push(value);
    else if (parent instanceof Map && key !== undefined) parent.set(key, value);
    if (isContainer) open.push(value);
    key = undefined;
  };
  const close = (): void => {
    const [closed, parent] = [open.pop(), open.at(-1)];
    const isEmptyItem = closed instanceof Map && closed.size === 0 && Array.isArray(parent);
    if (isEmptyItem) parent[parent.length - 1] = EMPTY_OBJECT;
  };
  grammar.onValue = () => undefined;
  tokenizer.onToken = (info) => {
    ({ offset } = info);
    grammar.write(info);
    const { token, value } = info;
    if (token === TokenType.COLON) key = String(previous?.value);
    else if (token === TokenType.LEFT_BRACE) add(new Map());
    else if (token === TokenType.LEFT_BRACKET) add([]);
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) close();
    else if (typeof value === 'number') add(tokenizer.lastNumber);
    else if (token !== TokenType.COMMA) add(value);
    previous = info;
  };
  try {
    for await (const chunk of pacedChunks(utf8)) tokenizer.write(chunk);
    tokenizer.end();
    grammar.end();
  } catch (error) {
    if (error instanceof WifleetError) throw error;
    // The library's own message quotes the file.
    throw wrongFormat(
      `The JSON is damaged or cut short, near line ${line()}. Export it again. If you copied it from a page, remove what is around it, such as \`\`\`.`,
    );
  }
  return documents;
}
