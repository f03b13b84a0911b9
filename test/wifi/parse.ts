import type { Stepwise } from '../../src/common/pacing.js';
import { parsingConf } from '../../src/wifi/conf/conf-document.js';
import { parsingXmlStore } from '../../src/wifi/xml/xml-document.js';

function atOnce<Result>(work: Stepwise<Result>) {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export const parseConf = (bytes: Buffer) => atOnce(parsingConf(bytes));
export const parseXmlStore = (bytes: Buffer, api?: number) => atOnce(parsingXmlStore(bytes, api));
