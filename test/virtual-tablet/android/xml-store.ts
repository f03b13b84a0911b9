import { createHash } from 'node:crypto';
import { CONF_PATH } from './conf-store.js';
import { permits, READ, ROOT, SYSTEM, WIFI } from './disk.js';
import { enabled, type Entry, type NetworkOptions, type Status } from './entry.js';
import { WifiStore, type Edit } from './wifi-store.js';
import { readDocument, writeDocument, type XmlDocument } from './xml-document.js';
import { changeNetwork, isValid, newNetwork, readNetwork, type XmlEntry } from './xml-network.js';
import type { Build } from './xml-schema.js';
import { mergeTypes, sameFamily, TYPES } from './xml-security.js';
import { parseXml } from './xml.js';

/** A network as `cmd wifi add-network` hands it in. */
export interface Request {
  shownSsid: string;
  type: number;
  stored: string;
  hidden: boolean;
  options: NetworkOptions;
}

const LEGACY_PATH = '/data/misc/wifi/WifiConfigStore.xml';
const APEX_PATH = '/data/misc/apexdata/com.android.wifi/WifiConfigStore.xml';
const OWNER = { uid: SYSTEM, gid: SYSTEM, mode: 0o600 };
const EMPTY: XmlDocument = {
  entries: [],
  otherSections:
    '<PasspointConfigData>\n<long name="ProviderIndex" value="0" />\n</PasspointConfigData>\n',
};

const settings = (mac: string) =>
  `<Settings>\n<map name="Values">\n<string name="wifi_sta_factory_mac_address">${mac}</string>\n</map>\n</Settings>\n`;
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
  private otherSections =
    EMPTY.otherSections + (this.config.api >= 31 ? settings(this.config.mac) : '');
  private loadFailed = false;
  /** When each id was last added or updated, on a clock that counts those. */
  private readonly updatedAt = new Map<number, number>();
  private updates = 0;

  install(bytes: Buffer | string = this.render([this.create('Home', 'my own network')])): void {
    this.writeFile(this.path, bytes, OWNER);
    this.sandbox.disk.remove(this.sandbox.hostPath(this.backup));
    if (this.hasSidecar) this.writeFile(this.sidecar, checksum(bytes), OWNER);
  }

  save(): void {
    this.install(this.render(this.entries));
    this.loadFailed = false;
    this.buffer.cancel();
  }

  override read(): Buffer | null {
    return this.readFile(this.backup) ?? super.read();
  }

  encryptSecrets(): void {
    if (this.build.version < 3) throw new Error('Only a Version 3 store can encrypt its secrets');
    this.build.encrypts = true;
    this.edit((entries) =>
      entries.map((entry) => ({ ...readNetwork(parseXml(entry.xml), this.build), id: entry.id })),
    );
  }

  recordJoin({ id }: Entry, status: Status): void {
    this.commit(
      this.entries.map((entry) => (entry.id === id ? this.edited(entry, { status }) : entry)),
    );
  }

  /** WifiConfigManager.updateBeforeSaveNetwork. It keeps the options that are not given. */
  saveNetwork(
    { shownSsid, type, stored, hidden, options }: Request,
    uid: number,
  ): Entry | undefined {
    const { refusesSaves = false, ignoresNewNetworks, maxNetworks = Infinity } = this.faults;
    const added = newNetwork(shownSsid, type, stored, this.build);
    const old = this.entries.find((entry) => this.areOne(entry, added));
    const refused = Array.isArray(refusesSaves)
      ? refusesSaves.includes(added.network.name)
      : refusesSaves;
    const noRoom = !old && (ignoresNewNetworks || this.entries.length >= maxNetworks);
    if (refused || noRoom || !isValid(added.network, stored)) return undefined;
    const base = old ?? added;
    const types = mergeTypes(base.types, added.types);
    const everConnected =
      base.status.everConnected && base.stored === stored && types === base.types;
    const status = { ...enabled(base.status), everConnected };
    // Up to 12 the save ignores auto-join, which only `allowAutoJoin` sets.
    const { autoJoin } = this.config.api < 33 ? base.options : options;
    const saved = changeNetwork(
      base,
      {
        stored,
        hidden,
        types,
        status,
        options: { ...base.options, ...options, autoJoin },
        creatorUid: old?.creatorUid ?? uid,
      },
      this.build,
    );
    this.familiar.add(saved.configKey);
    this.commit(
      old ? this.entries.map((entry) => (entry === old ? saved : entry)) : [...this.entries, saved],
    );
    const listed = this.listed.find((entry) => entry.configKey === saved.configKey);
    if (listed) this.updatedAt.set(listed.id, ++this.updates);
    this.removeExcessNetworks(uid);
    return listed;
  }

  override add(name: string, password?: string): void {
    super.add(name, password);
    this.updatedAt.set(this.nextId - 1, ++this.updates);
    this.removeExcessNetworks(SYSTEM);
  }

  /** What a WPA3 access point's Transition Disable does to an entry. */
  disableWpa2(name: string): void {
    const change = (entry: XmlEntry) => {
      const types = entry.types.map((one) => ({ ...one, disabled: one.type === TYPES.wpa2 }));
      return changeNetwork(entry, { types }, this.build);
    };
    this.edit((entries) => entries.map((one) => (one.network.name === name ? change(one) : one)));
  }

  /** WifiShellCommand.setAutoJoin takes any entry of that SSID. */
  allowAutoJoin(shownSsid: string, autoJoin: boolean): boolean {
    const found = this.entries.find((entry) => entry.shownSsid === shownSsid);
    if (found && found.options.autoJoin !== autoJoin) {
      const options = { ...found.options, autoJoin };
      this.commit(
        this.entries.map((entry) => (entry === found ? this.edited(entry, { options }) : entry)),
      );
    }
    return found !== undefined;
  }

  forgetId(id: number): boolean {
    const kept = this.entries.filter((entry) => entry.id !== id);
    const found = kept.length < this.entries.length;
    if (found) this.commit(kept);
    return found;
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
    this.updatedAt.clear();
    const bytes = this.read();
    const document = bytes ? this.open(bytes) : EMPTY;
    this.loadFailed = !document;
    this.otherSections = (document ?? EMPTY).otherSections;
    this.entries = this.mergeNamesakes((document ?? EMPTY).entries);
    // The first save follows within seconds, so such an entry amounts to a crash loop.
    return !this.entries.some((entry) => entry.crashesOnSave);
  }

  protected create(name: string, password?: string): XmlEntry {
    return newNetwork(
      `"${name}"`,
      password ? TYPES.wpa2 : TYPES.open,
      password ? `"${password}"` : '',
      this.build,
    );
  }

  protected edited(entry: XmlEntry, { password, ...change }: Edit): XmlEntry {
    return changeNetwork(entry, { ...change, stored: password && `"${password}"` }, this.build);
  }

  /** WifiConfigManager deletes the least recently used networks above a cap, and says nothing. */
  private removeExcessNetworks(uid: number): void {
    const { api, cap, appCap } = this.config;
    // On 13 neither the caller nor the system's own entries count as a package.
    const byApps = this.entries.filter(
      ({ creatorUid }) => api === 33 || (api > 33 && uid === ROOT && creatorUid === ROOT),
    );
    const [candidates, most] = byApps.length > appCap ? [byApps, appCap] : [this.entries, cap];
    if (candidates.length <= most) return;
    const age = ({ id }: Entry) => this.updatedAt.get(id) ?? 0;
    const gone = candidates.toSorted((a, b) => age(a) - age(b)).slice(0, candidates.length - most);
    this.commit(this.entries.filter((entry) => !gone.includes(entry)));
  }

  private commit(entries: XmlEntry[]): void {
    this.entries = entries;
    this.publish();
    if (this.config.api < 35) this.save();
    else if (!this.buffer.pending) this.buffer.start(this.config.saveDelayMs, () => this.save());
  }

  private areOne(a: Entry, b: Entry): boolean {
    if (a.configKey === b.configKey) return true;
    const [own, other] = [a.types[0]?.type, b.types[0]?.type];
    return (
      this.config.api >= 31 &&
      a.shownSsid === b.shownSsid &&
      own !== other &&
      sameFamily(own, other)
    );
  }

  /** The later entry's settings win. Here a password that the tablet already had wins too. */
  private mergeNamesakes(loaded: XmlEntry[]): XmlEntry[] {
    if (new Set(loaded.map((entry) => entry.shownSsid)).size === loaded.length) return loaded;
    const merged: XmlEntry[] = [];
    for (const entry of loaded) {
      const first = merged.find((earlier) => this.areOne(earlier, entry));
      if (!first) {
        merged.push(entry);
        continue;
      }
      const known = this.entries.some(
        (old) => old.configKey === first.configKey && old.stored === first.stored,
      );
      const { stored } = known ? first : entry;
      const change = {
        stored,
        types: mergeTypes(first.types, entry.types),
        options: entry.options,
        hidden: entry.network.hidden,
      };
      merged[merged.indexOf(first)] = changeNetwork(first, change, this.build);
    }
    return merged;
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

  private render(entries: XmlEntry[]): string {
    return writeDocument({ entries, otherSections: this.otherSections }, this.build.version);
  }
}
