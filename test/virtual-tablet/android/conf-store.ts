import { checkedByNougat, toBytes, toEntry, type ConfEntry } from './conf-entry.js';
import { encodeString, parseConf, renderConf, type Block, type Conf } from './conf-grammar.js';
import { permits, policyLabel, READ, SYSTEM, WIFI, WRITE } from './disk.js';
import { enabled, PLAIN, type Entry, type Status } from './entry.js';
import { readIpConfig, writeIpConfig } from './ip-config.js';
import { hashCode } from './java-data.js';
import { readHistory, withHistory, writeHistory } from './network-history.js';
import { WifiStore, type Edit } from './wifi-store.js';

export const CONF_PATH = '/data/misc/wifi/wpa_supplicant.conf';
export const CONF_TEMPLATE = 'update_config=1\nctrl_interface=/data/misc/wifi/sockets\npmf=1\n';
const HISTORY_PATH = '/data/misc/wifi/networkHistory.txt';
const IP_CONFIG_PATH = '/data/misc/wifi/ipconfig.txt';
const AS_INSTALLED = { uid: SYSTEM, gid: WIFI, mode: 0o660 };

/** Android 5 to 7.1: wpa_supplicant owns the file. */
export class ConfStore extends WifiStore<ConfEntry> {
  readonly path = CONF_PATH;
  readonly companions = [HISTORY_PATH, IP_CONFIG_PATH];
  private conf: Conf = { globals: [], creds: [], blocks: [], blobs: [] };

  install(bytes: Buffer | string = this.factoryFile()): void {
    this.writeFile(this.path, bytes, AS_INSTALLED);
  }

  save(): void {
    this.saveConf();
    this.saveBeside(HISTORY_PATH, writeHistory(this.listed, this.config.api));
  }

  override forget(name: string): void {
    super.forget(name);
    this.saveBeside(IP_CONFIG_PATH, writeIpConfig(this.listed));
  }

  override setOptions(name: string, options: Partial<Entry['options']>): void {
    super.setOptions(name, options);
    this.saveBeside(IP_CONFIG_PATH, writeIpConfig(this.listed));
  }

  /** Android 7 hands the supplicant the access point that it chose, which then stays in the file. */
  recordJoin({ id }: Entry, status: Status, bssid?: string): void {
    const chosen = bssid && this.config.api >= 24 ? { bssid } : undefined;
    this.edit((entries) =>
      entries.map((entry) =>
        entry.id === id ? { ...entry, status, block: { ...entry.block, ...chosen } } : entry,
      ),
    );
  }

  /** enableAllNetworks, on Android 5 and 6. */
  override start(): void {
    super.start();
    const reEnables = this.config.api < 24 && this.entries.some((entry) => entry.block.disabled);
    if (!this.running || !reEnables) return;
    this.edit((entries) =>
      entries.map(({ block: { disabled, ...block }, status, ...rest }) => ({
        ...rest,
        block,
        status: disabled && status.disabled === 'temporary' ? enabled(status) : status,
      })),
    );
  }

  /** The framework writes neither of its own two files when the supplicant stops. */
  protected override saveOnStop(): void {
    for (const entry of this.entries) entry.block.disabled = '1';
    this.saveConf();
  }

  protected load(): boolean {
    if (!this.read()) this.install(CONF_TEMPLATE);
    if (!this.isUsable()) return false;
    const { api } = this.config;
    this.conf = parseConf(this.read() ?? Buffer.alloc(0), api);
    const parsed = this.conf.blocks.map((block) => toEntry(block, this.config.dashedKeys));
    const checked = api >= 24 ? parsed.flatMap(checkedByNougat) : parsed;
    const winners = new Map<string, ConfEntry>();
    for (const entry of checked.filter(({ skipped }) => !skipped)) {
      if (api >= 24 || !winners.has(entry.configKey)) winners.set(entry.configKey, entry);
    }
    const history = readHistory(this.readBeside(HISTORY_PATH));
    const addresses = readIpConfig(this.readBeside(IP_CONFIG_PATH));
    this.entries = checked
      .filter((entry) => entry.skipped || winners.get(entry.configKey) === entry)
      .map((entry) => withHistory(entry, history.get(entry.configKey), api))
      .map((entry) => ({
        ...entry,
        options: { ...entry.options, ...addresses.get(hashCode(entry.configKey)) },
      }));
    if (api === 21) this.truncateListing();
    return this.conf.globals.some((line) => line.startsWith('ctrl_interface='));
  }

  protected create(name: string, password?: string): ConfEntry {
    const priority = this.entries.reduce((top, entry) => Math.max(top, entry.priority), 0) + 1;
    const security: Block = password
      ? { psk: `"${toBytes(password)}"`, key_mgmt: 'WPA-PSK' }
      : { key_mgmt: 'NONE' };
    return toEntry(
      { ssid: encodeString(toBytes(name)), priority: String(priority), ...security },
      this.config.dashedKeys,
    );
  }

  protected edited(
    entry: ConfEntry,
    { password, options = entry.options, status = entry.status }: Edit,
  ): ConfEntry {
    const block = { ...entry.block };
    const field = { wep: 'wep_key0', eap: 'password' }[entry.network.security as string] ?? 'psk';
    if (password !== undefined) block[field] = `"${toBytes(password)}"`;
    if (options.bssid !== entry.options.bssid) block.bssid = options.bssid ?? '';
    const { proxy, staticIp, bssid } = options;
    return {
      ...toEntry(block, this.config.dashedKeys),
      id: entry.id,
      options: { ...PLAIN, proxy, staticIp, bssid },
      status,
    };
  }

  private saveConf(): void {
    const blocks = this.entries.map((entry) => entry.block);
    this.writeFile(this.path, renderConf({ ...this.conf, blocks }), { ...AS_INSTALLED, uid: WIFI });
  }

  /** system_server passes over a file of its own that it may not use. */
  private mayUse(path: string, wanted: number): boolean {
    const file = this.sandbox.disk.attributes(this.sandbox.hostPath(path));
    return (
      permits(file, SYSTEM, wanted, [SYSTEM, WIFI]) &&
      file.label === policyLabel(path, this.config.api)
    );
  }

  private readBeside(path: string): Buffer {
    const bytes = this.readFile(path);
    return bytes && this.mayUse(path, READ) ? bytes : Buffer.alloc(0);
  }

  private saveBeside(path: string, bytes: Buffer): void {
    if (this.readFile(path) && !this.mayUse(path, WRITE)) return;
    this.sandbox.disk.write(this.sandbox.hostPath(path), bytes, SYSTEM, 0o600);
  }

  /** ensure_config_file_exists, as system_server; then the supplicant's own read, as wifi. */
  private isUsable(): boolean {
    const file = this.attributes();
    const writable = () => permits(file, SYSTEM, READ | WRITE, [SYSTEM, WIFI]);
    if (!writable() && file.uid === SYSTEM) file.mode = 0o660;
    return writable() && permits(file, WIFI, READ) && this.isLabelled();
  }

  /** Android 5.0 asks for the list once, and the reply holds 4 KB. */
  private truncateListing(): void {
    let size = 0;
    for (const [id, entry] of this.entries.entries()) {
      size += `${id}\t\tany\t[DISABLED]\n`.length + entry.network.ssid.length;
      if (size > 4096) entry.skipped = true;
    }
  }

  private factoryFile(): Buffer {
    const { model, serial } = this.config;
    const globals = [
      ...CONF_TEMPLATE.trim().split('\n'),
      'driver_param=use_p2p_group_interface=1',
      `model_name=${toBytes(model)}`,
      `serial_number=${serial}`,
    ];
    const { block } = this.create('Home', 'my own network');
    return renderConf({ globals, creds: [], blocks: [block], blobs: [] });
  }
}
