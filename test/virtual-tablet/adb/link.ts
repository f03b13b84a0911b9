import { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';

interface Events {
  /** The link went down, came up or was reset; every stream on it has ended. */
  change: [];
  /** adb's state for the link moved on, as it does during the handshake. */
  state: [];
  /** The first stream opened (+1), or the last one closed (-1). */
  busy: [number];
  /** A push began (+1) or ended (-1). */
  push: [number];
}

/** The cable, and adbd at its far end. */
export class Link extends EventEmitter<Events> {
  private state = { plugged: true, listening: false };
  private readonly streams = new Set<Duplex>();

  get up(): boolean {
    return this.state.plugged && this.state.listening;
  }

  get plugged(): boolean {
    return this.state.plugged;
  }

  set(change: Partial<Link['state']>): void {
    const wasUp = this.up;
    Object.assign(this.state, change);
    if (this.up !== wasUp) this.reset();
  }

  reset(): void {
    for (const stream of this.streams) stream.destroy();
    this.emit('change');
  }

  carry(stream: Duplex): void {
    if (this.streams.add(stream).size === 1) this.emit('busy', 1);
    const release = () => {
      if (this.streams.delete(stream) && this.streams.size === 0) this.emit('busy', -1);
    };
    stream.once('finish', release).once('close', release);
  }
}
