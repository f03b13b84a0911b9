import type { ImportFormat } from '../source.js';

/** Comments, and also a code fence, so that the error names it. */
const PREAMBLE = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|```).*/g;
const START = /^\s*(?:\[\s*)?(?:\{\s*["}]|\]\s*$)/;
const START_BYTES = 64 * 1024;

/** ONC, an enrolment code, or a list of networks. Which shows only once it is parsed. */
export const jsonFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => START.test(head.slice(0, START_BYTES).replace(PREAMBLE, '')),
  async read(bytes, context) {
    const { parseJson } = await import('./syntax.js');
    const { readOnc } = await import('./onc.js');
    const { readEnrolment } = await import('./enrolment.js');
    const { readJsonList } = await import('./list.js');
    const documents = await parseJson(bytes, context.budget);
    return (
      (await readOnc(documents, context.budget)) ??
      (await readEnrolment(documents)) ??
      readJsonList(documents, context)
    );
  },
};
