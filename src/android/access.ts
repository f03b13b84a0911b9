// How wifleet stands to a tablet: with root, as the shell user, or in recovery. It is decided here,
// once, and all other code goes by what follows from it.
import { hasCode, WifleetError } from '../common/errors.js';
import { androidHas } from '../wifi/android-versions.js';
import type { Probe } from './probe.js';
import { asRoot } from './shell/root.js';

export interface Access {
  name: 'root' | 'shell' | 'recovery';
  /** The store and the files beside it can be read and replaced. */
  seesFiles: boolean;
  /** Android is there to be asked, stopped and started. */
  runsAndroid: boolean;
  /** The script that runs `script` as our user. */
  wrap: (script: string) => string;
  /** MD5 is the one hash that every version has. */
  md5Tool: string;
  hasStatFormat: boolean;
  relabel: (file: string, label: string) => string;
}

/** Throws the reason why the tablet cannot be worked on, if there is one. */
export function accessTo({ root, inRecovery, build }: Probe, allowsShell: boolean): Access {
  const inAndroid = {
    runsAndroid: true,
    md5Tool: androidHas(build.api, 'toybox') ? 'md5sum' : 'md5',
    hasStatFormat: androidHas(build.api, 'statFormat'),
    relabel: (file: string, label: string) => `{ restorecon ${file} || chcon ${label} ${file}; }`,
  };
  if (root instanceof WifleetError) {
    const isOnlyRootless = hasCode(root, 'ROOT_MISSING', 'ROOT_DENIED', 'ROOT_UNANSWERED');
    if (!allowsShell || !isOnlyRootless) throw root;
    return { ...inAndroid, name: 'shell', seesFiles: false, wrap: (script) => `(${script})` };
  }
  const wrap = (script: string): string => asRoot(root, script);
  if (!inRecovery) return { ...inAndroid, name: 'root', seesFiles: true, wrap };
  return {
    name: 'recovery',
    seesFiles: true,
    runsAndroid: false,
    wrap,
    md5Tool: 'md5sum',
    hasStatFormat: false,
    // A recovery's `restorecon` may not know Android's labels.
    relabel: (file, label) => `{ chcon ${label} ${file} || restorecon ${file} || :; }`,
  };
}
