import type { ImportFormat } from '../import.types.js';

/** ONC, or a list of networks. Which of the two shows only once it is parsed. */
export const jsonFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => /^\s*(?:\[\s*)?(?:\{\s*["}]|\]\s*$)/.test(head),
  async read(bytes, { map = {} }) {
    const [{ parseJson }, { readOnc }, { readJsonList }] = await Promise.all([
      import('../syntax/json.js'),
      import('../profiles/onc.js'),
      import('../table/json-list.js'),
    ]);
    const documents = await parseJson(bytes);
    return (await readOnc(documents)) ?? readJsonList(documents, map);
  },
};
