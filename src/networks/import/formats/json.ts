import type { ImportFormat } from '../import.types.js';

/** ONC, or a list of networks. Which of the two shows only once it is parsed. */
export const jsonFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => /^\s*(?:\[\s*)?(?:\{\s*["}]|\]\s*$)/.test(head),
  async read(bytes, { map = {} }) {
    const { parseJson } = await import('../syntax/json.js');
    const { readOnc } = await import('../profiles/onc.js');
    const { readJsonList } = await import('../table/json-list.js');
    const documents = await parseJson(bytes);
    return (await readOnc(documents)) ?? readJsonList(documents, map);
  },
};
