import type { Duplex } from 'node:stream';
import type { Device } from '../device.js';

export interface Request {
  device: Device;
  stream: Duplex;
  /** Call when the request has had its effect, before the end of the reply. */
  done(): Promise<void>;
}
