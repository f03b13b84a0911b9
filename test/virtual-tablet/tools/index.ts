import * as attributes from './attributes.js';
import { dumpsys } from './dumpsys.js';
import * as files from './files.js';
import { am, cmd, service, settings, svc } from './framework.js';
import { inotifyd } from './inotifyd.js';
import * as listing from './listing.js';
import { input } from './screen.js';
import { su } from './su.js';
import * as system from './system.js';
import type { Tool } from './tool.js';

/** Every tool that the model runs. shell/toolset.ts says which versions have it. */
export const TOOLS: Record<string, Tool> = {
  ...attributes,
  ...files,
  ...listing,
  ...system,
  am,
  cmd,
  dumpsys,
  input,
  service,
  settings,
  svc,
  inotifyd,
  md5: files.md5sum,
  su,
  stop: system.stopOrStart,
  start: system.stopOrStart,
  mount: system.mountOrUmount,
  umount: system.mountOrUmount,
};
