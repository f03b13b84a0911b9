import { diffNetworks, type Comparison } from '../../src/wifi/diff.js';
import type { NetworkProfile } from '../../src/wifi/network.js';
import { editSideFiles, withSideFiles } from '../../src/wifi/side-files.js';
import type { SideFiles } from '../../src/wifi/store-document.js';
import { emptyXmlStore } from '../../src/wifi/xml/xml-document.js';
import { parseConf, parseXmlStore } from './parse.js';

/** A tablet's store and the files beside it, which go through the real diff and codecs. */
export class TabletFiles {
  store: string;
  side: SideFiles = {};

  constructor(readonly api: number) {
    this.store = api < 26 ? 'update_config=1\n' : emptyXmlStore(api).toString();
  }

  static async holding(api: number, ...networks: NetworkProfile[]) {
    const files = new TabletFiles(api);
    await files.provision(...networks);
    return files;
  }

  get document() {
    const bytes = Buffer.from(this.store);
    return this.api < 26 ? parseConf(bytes) : parseXmlStore(bytes, this.api);
  }

  get networks() {
    return withSideFiles(this.document.networks, this.side, this.api);
  }

  /** Changes the store as Android or a person would. */
  tamper(from: string | RegExp, to: string) {
    const changed = this.store.replace(from, to);
    if (changed === this.store) throw new Error(`The store has no ${String(from)}`);
    this.store = changed;
    return this;
  }

  diff(wanted: NetworkProfile[], rest: Partial<Comparison> = {}) {
    return diffNetworks({
      api: this.api,
      wanted,
      found: this.networks,
      loaded: null,
      isManaged: () => false,
      isListed: () => false,
      isPasswordCurrent: () => true,
      isPasswordNewer: () => false,
      wasRefused: () => false,
      wantedKeys: () => Promise.resolve(new Map()),
      scope: 'managed',
      ...rest,
    });
  }

  async drift(...wanted: NetworkProfile[]) {
    return (await this.diff(wanted)).findings.filter(({ drift }) => drift);
  }

  /** Writes what the diff asks for, and throws if any drift is left. */
  async provision(...wanted: NetworkProfile[]) {
    const diff = await this.diff(wanted);
    const { networks, api } = this;
    this.side = editSideFiles(this.side, { networks, edit: diff.edit, api });
    this.store = this.document.edit(diff.edit).toString();
    const left = await this.drift(...wanted);
    if (left.length > 0) throw new Error(`Drift is left: ${JSON.stringify(left)}`);
    return { ...diff, fields: diff.edit.put.flatMap(({ fields }) => fields) };
  }
}

export const xmlString = (name: string, value: string) =>
  `<string name="${name}">${value}</string>`;
export const xmlFlag = (name: string, value: boolean) =>
  `<boolean name="${name}" value="${value}" />`;
export const xmlInt = (name: string, value: number) => `<int name="${name}" value="${value}" />`;
