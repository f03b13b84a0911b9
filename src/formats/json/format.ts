import type { ImportFormat } from '../source.js';

/** Also below a comment or a code fence, so that the error names those. */
const START = /^(?:\s*(?:\/\/|\/\*|```).*[\r\n]){0,3}\s*(?:\[\s*)?(?:\{\s*["}/]|\]\s*$)/;

/** ONC, or a list of networks. Which of the two shows only once it is parsed. */
export const jsonFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => START.test(head.slice(0, 4096)),
  async read(bytes, { map = {} }) {
    const { parseJson } = await import('./syntax.js');
    const { readOnc } = await import('./onc.js');
    const { readJsonList } = await import('./list.js');
    const documents = await parseJson(bytes);
    return (await readOnc(documents)) ?? readJsonList(documents, map);
  },
};
