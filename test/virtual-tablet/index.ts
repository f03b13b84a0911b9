export { Rack, type RackOptions } from './adb/rack.js';
export { RealAdb } from './adb/real-adb.js';
export { serveAdbd } from './adb/serve-adbd.js';
export type { LoadedNetwork } from './android/wifi-store.js';
export type { Faults, RootMode, TabletOptions, TabletState } from './options.js';
export { VirtualTablet } from './tablet.js';
