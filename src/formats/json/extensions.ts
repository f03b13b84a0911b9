import type { Stepwise } from '../../common/pacing.js';

const [LINE_FEED, RETURN, SPACE, QUOTE, STAR, COMMA] = [0x0a, 0x0d, 0x20, 0x22, 0x2a, 0x2c];
const [SLASH, BACKSLASH, BRACKET, X, BRACE] = [0x2f, 0x5c, 0x5d, 0x78, 0x7d];
const STEP_BYTES = 64 * 1024;

/**
 * Chromium, which reads ONC, allows comments, a comma after the last item, and line breaks and \x
 * escapes in strings (base/json/json_reader.h). This rewrites them as standard JSON.
 */
export function* asStrictJson(json: Buffer): Stepwise<Buffer> {
  const strict = Buffer.allocUnsafe(2 * json.length);
  let length = 0;
  let inString = false;
  let danglingComma = -1;
  for (let at = 0, pause = STEP_BYTES; at < json.length; at++) {
    if (at > pause) {
      pause = at + STEP_BYTES;
      yield;
    }
    const byte = json[at] ?? 0;
    if (inString && (byte === LINE_FEED || byte === RETURN)) {
      length += strict.write(byte === RETURN ? '\\r' : '\\n', length);
    } else if (inString && byte === BACKSLASH) {
      if (json[++at] === X) length += strict.write('\\u00', length);
      else length += json.copy(strict, length, at - 1, at + 1);
    } else if (!inString && byte === SLASH && commentEnd(json, at) > at) {
      // Its line ends stay, so that an error names the right line.
      const end = commentEnd(json, at);
      for (; at < end; at++) strict[length++] = json[at] === LINE_FEED ? LINE_FEED : SPACE;
      at--;
    } else {
      if (!inString && byte > SPACE) {
        if (danglingComma >= 0 && (byte === BRACE || byte === BRACKET))
          strict[danglingComma] = SPACE;
        danglingComma = byte === COMMA ? length : -1;
      }
      if (byte === QUOTE) inString = !inString;
      strict[length++] = byte;
    }
  }
  return strict.subarray(0, length);
}

/** Just past the comment that begins at `start`, or `start` if none does. */
function commentEnd(json: Buffer, start: number): number {
  const next = json[start + 1];
  if (next !== SLASH && next !== STAR) return start;
  const closer = next === STAR ? '*/' : '\n';
  const end = json.indexOf(closer, start + 2);
  return end < 0 ? json.length : end + closer.length;
}
