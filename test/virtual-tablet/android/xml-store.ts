import { createHash } from 'node:crypto';
import { CONF_PATH } from './conf-store.js';
import { permits, READ, SYSTEM, WIFI } from './disk.js';
import { WifiStore } from './wifi-store.js';
import { readDocument, writeDocument, type XmlDocument } from './xml-document.js';
import { newNetwork, PERMANENTLY_DISABLED, readNetwork, type XmlEntry } from './xml-network.js';
import type { Build } from './xml-schema.js';
import { find, parseXml, put, value, type Element } from './xml.js';

const LEGACY_PATH = '/data/misc/wifi/WifiConfigStore.xml';
const APEX_PATH = '/data/misc/apexdata/com.android.wifi/WifiConfigStore.xml';
const OWNER = { uid: SYSTEM, gid: SYSTEM, mode: 0o600 };
const EMPTY: XmlDocument = {
  entries: [],
  otherSections:
    '<PasspointConfigData>\n<long name="ProviderIndex" value="0" />\n</PasspointConfigData>\n',
};

const checksum = (bytes: Buffer | string) => createHash('sha256').update(bytes).digest();

/** Android 8 and later: system_server owns the file. */
export class XmlStore extends WifiStore<XmlEntry> {
  readonly path = this.config.api >= 30 ? APEX_PATH : LEGACY_PATH;
  private readonly backup = `${this.path}.bak`;
  private readonly sidecar = `${this.path}.encrypted-checksum`;
  private readonly hasSidecar = this.config.api === 29 && this.config.storeVersion === 1;
  readonly companions = [CONF_PATH, ...(this.hasSidecar ? [this.sidecar] : [])];
  private readonly build: Build = {
    api: this.config.api,
    version: this.config.storeVersion,
    vendorTags: this.config.vendorTags,
    dashedKeys: this.config.dashedKeys,
    encrypts: false,
  };
  private otherSections = EMPTY.otherSections;
  private loadFailed = false;

  install(bytes: Buffer | string = this.render([this.create('Home', 'my own network')])): void {
    this.writeFile(this.path, bytes, OWNER);
    this.sandbox.disk.remove(this.sandbox.hostPath(this.backup));
    if (this.hasSidecar) this.writeFile(this.sidecar, checksum(bytes), OWNER);
  }

  save(): void {
    this.install(this.render(this.entries));
    this.loadFailed = false;
  }

  override read(): Buffer | null {
    return this.readFile(this.backup) ?? super.read();
  }

  encryptSecrets(): void {
    if (this.build.version < 3) throw new Error('Only a Version 3 store can encrypt its secrets');
    this.build.encrypts = true;
    this.edit((entries) => entries.map((entry) => readNetwork(parseXml(entry.xml), this.build)));
  }

  /** After a failed read nothing is waiting to be written. */
  protected override saveOnStop(): void {
    if (!this.loadFailed) this.save();
  }

  protected load(): boolean {
    const { disk } = this.sandbox;
    const host = (path: string) => this.sandbox.hostPath(path);
    if (this.readFile(this.backup)) disk.rename(host(this.backup), host(this.path));
    const migrated = this.path === APEX_PATH && this.readFile(LEGACY_PATH);
    if (migrated) {
      this.install(migrated);
      disk.remove(host(LEGACY_PATH));
    }
    const bytes = this.read();
    const document = bytes ? this.open(bytes) : EMPTY;
    this.loadFailed = !document;
    ({ entries: this.entries, otherSections: this.otherSections } = document ?? EMPTY);
    // The first save follows within seconds, so such an entry amounts to a crash loop.
    return !this.entries.some((entry) => entry.crashesOnSave);
  }

  protected create(name: string, password?: string): XmlEntry {
    return readNetwork(newNetwork(name, password, this.build), this.build);
  }

  protected withPassword(entry: XmlEntry, password: string): XmlEntry {
    const { security } = entry.network;
    if (security === 'eap') {
      return this.rewrite(entry, 'WifiEnterpriseConfiguration', [
        value('string', 'Password', password),
      ]);
    }
    const item = (key: string) => `<item value="${key}" />`;
    const keys = parseXml(
      `<string-array name="WEPKeys" num="4">${item('').repeat(4)}</string-array>`,
    );
    Object.assign(keys.children[0]?.attributes ?? {}, { value: `"${password}"` });
    const secret = security === 'wep' ? keys : value('string', 'PreSharedKey', `"${password}"`);
    return this.rewrite(entry, 'WifiConfiguration', [secret]);
  }

  protected withWrongPasswordVerdict(entry: XmlEntry): XmlEntry {
    return this.rewrite(
      this.rewrite(entry, 'WifiConfiguration', [value('int', 'Status', '1')]),
      'NetworkStatus',
      [
        value('string', 'SelectionStatus', PERMANENTLY_DISABLED),
        value('string', 'DisableReason', 'NETWORK_SELECTION_DISABLED_BY_WRONG_PASSWORD'),
      ],
    );
  }

  private open(bytes: Buffer): XmlDocument | null {
    if (!permits(this.attributes(), SYSTEM, READ, [SYSTEM, WIFI]) || !this.isLabelled())
      return null;
    if (this.hasSidecar) {
      const recorded = this.readFile(this.sidecar);
      if (!recorded) this.writeFile(this.sidecar, checksum(bytes), OWNER);
      else if (!recorded.equals(checksum(bytes))) return null;
    }
    return readDocument(bytes, this.build);
  }

  private rewrite(entry: XmlEntry, tag: string, values: Element[]): XmlEntry {
    const element = parseXml(entry.xml);
    const parent = find(element, tag);
    if (!parent) throw new Error(`"${entry.network.name}" has no ${tag}`);
    for (const item of values) put(parent, item);
    return readNetwork(element, this.build);
  }

  private render(entries: XmlEntry[]): string {
    return writeDocument({ entries, otherSections: this.otherSections }, this.build.version);
  }
}
