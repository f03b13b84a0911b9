export { Rack, type RackOptions } from './adb/rack.js';
export { RealAdb } from './adb/real-adb.js';
export { serveAdbd } from './adb/serve-adbd.js';
export type { AccessPoint, InRange } from './android/air.js';
export type { LoadedNetwork } from './android/entry.js';
export type { Faults, RootMode, TabletOptions, TabletState } from './options.js';
export { VirtualTablet } from './tablet.js';
