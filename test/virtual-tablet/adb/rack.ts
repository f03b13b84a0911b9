import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Device } from '../device.js';
import type { TabletOptions } from '../options.js';
import { VirtualTablet } from '../tablet.js';
import { serveClient, type Host } from './host-protocol.js';
import { listen } from './sockets.js';
import type { Listing, Transport } from './transports.js';

export interface RackOptions {
  port?: number;
  listing?: Listing;
  /** The server resets when more pushes than this run at once. */
  resetAbovePushes?: number;
}

const PORTS_PER_HUB = 7;

/** An adb server on a loopback port, with virtual tablets on its hubs. */
export class Rack {
  readonly tablets: VirtualTablet[] = [];
  port = 0;
  listing: Listing = 'usb';
  peakBusyTablets = 0;
  peakPushes = 0;
  resetAbovePushes = Infinity;
  private readonly transportIds = new Map<Device, number>();
  private readonly wirelessLinks: Omit<Transport, 'listing'>[] = [];
  private readonly sockets = new Set<Socket>();
  private readonly trackers = new Set<() => void>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private lastTransportId = 0;
  private slots = 0;
  private busyTablets = 0;
  private pushes = 0;
  private closed = false;

  private readonly host: Host = {
    transports: () =>
      [
        ...this.wirelessLinks,
        ...[...this.transportIds].map(([device, id]) => ({
          device,
          id,
          address: device.config.address,
        })),
      ].map((transport) => ({ ...transport, listing: this.listing })),
    track: (socket, notify) => {
      this.trackers.add(notify);
      socket.once('close', () => this.trackers.delete(notify));
      notify();
    },
  };

  static async start({
    port = 0,
    listing = 'usb',
    resetAbovePushes = Infinity,
  }: RackOptions = {}): Promise<Rack> {
    const rack = new Rack();
    rack.listing = listing;
    rack.resetAbovePushes = resetAbovePushes;
    rack.port = await listen(rack.server, port);
    return rack;
  }

  get env(): { ANDROID_ADB_SERVER_PORT: string } {
    return { ANDROID_ADB_SERVER_PORT: String(this.port) };
  }

  async add(options: TabletOptions = {}): Promise<VirtualTablet> {
    const slot = this.slots++;
    const usbPath = `1-${Math.floor(slot / PORTS_PER_HUB) + 1}.${(slot % PORTS_PER_HUB) + 1}`;
    const tablet = await VirtualTablet.create({ ...options, usbPath: options.usbPath ?? usbPath });
    const { device } = tablet;
    device.link.on('change', () => this.enumerate(device));
    device.link.on('state', () => this.notifyTrackers());
    device.link.on('push', (change) => this.countPushes(change));
    device.link.on('busy', (change) => {
      this.busyTablets += change;
      this.peakBusyTablets = Math.max(this.peakBusyTablets, this.busyTablets);
    });
    this.tablets.push(tablet);
    this.enumerate(device);
    return tablet;
  }

  /** Wireless debugging: adb lists the tablet a second time. The address is only a label. */
  addWirelessLink({ device }: VirtualTablet, address: string): void {
    this.wirelessLinks.push({ device, address, id: ++this.lastTransportId });
    this.notifyTrackers();
  }

  cutWirelessLinks(): void {
    for (const link of this.wirelessLinks) link.isOffline = true;
    this.notifyTrackers();
  }

  async stopServer(): Promise<void> {
    if (!this.server.listening) return;
    const closed = once(this.server.close(), 'close');
    this.dropClients();
    await closed;
  }

  async startServer(): Promise<void> {
    if (this.server.listening || this.closed) return;
    this.renumber();
    await listen(this.server, this.port);
  }

  async restartServer(downMs = 0): Promise<void> {
    await this.stopServer();
    await sleep(downMs);
    await this.startServer();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.stopServer();
    await Promise.all(this.tablets.map((tablet) => tablet.close()));
  }

  private accept(socket: Socket): void {
    this.sockets.add(socket);
    // adb knows no half-closed connection.
    socket.on('error', () => socket.destroy()).on('end', () => socket.destroy());
    socket.on('close', () => this.sockets.delete(socket));
    void serveClient(socket, this.host);
  }

  private enumerate(device: Device): void {
    if (device.link.up) this.transportIds.set(device, ++this.lastTransportId);
    else this.transportIds.delete(device);
    this.notifyTrackers();
  }

  private notifyTrackers(): void {
    for (const notify of this.trackers) notify();
  }

  /** A new server numbers devices as it finds them, so an old id can name another tablet. */
  private renumber(): void {
    const devices = [...this.transportIds].sort(([, a], [, b]) => b - a).map(([device]) => device);
    this.lastTransportId = this.transportIds.size === 1 ? this.lastTransportId : 0;
    for (const device of devices) this.transportIds.set(device, ++this.lastTransportId);
  }

  private dropClients(): void {
    this.trackers.clear();
    for (const socket of this.sockets) socket.destroy();
  }

  private countPushes(change: number): void {
    this.pushes += change;
    this.peakPushes = Math.max(this.peakPushes, this.pushes);
    if (change < 0 || this.pushes <= this.resetAbovePushes) return;
    this.dropClients();
    this.renumber();
  }
}
