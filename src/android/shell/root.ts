import { diskFull } from '../../adb/adb-call.js';
import { WifleetError } from '../../common/errors.js';
import { printable } from '../../common/text.js';
import { androidHas } from '../../wifi/android-versions.js';
import { quote } from './script.js';

/** adbd itself runs as root; `su -c` is Magisk and SuperSU; `su 0` is AOSP's own. */
export type RootWay = 'adbd' | 'su -c' | 'su 0';

export function asRoot(way: RootWay, script: string): string {
  switch (way) {
    case 'adbd':
      return `(${script})`;
    case 'su -c':
      return `su -c ${quote(script)}`;
    case 'su 0':
      return `su 0 sh -c ${quote(script)}`;
  }
}

export function rootMissing(api: number): WifleetError {
  const shellMayAdd = androidHas(api, 'wifiModule') && !androidHas(api, 'onlyRootAdds');
  return new WifleetError(
    'ROOT_MISSING',
    'The tablet is not rooted: it shows no su, and adb does not run as root. With KernelSU, grant root to "Shell" in its app. Otherwise root it with Magisk, or start it in TWRP.',
    { cure: shellMayAdd ? { code: 'without-root' } : undefined },
  );
}

export function rootDenied(): WifleetError {
  return new WifleetError(
    'ROOT_DENIED',
    'The tablet denied root. In Magisk or SuperSU, allow "Shell" for good, and set superuser access to "Apps and ADB".',
  );
}

export function rootUnanswered(): WifleetError {
  return new WifleetError(
    'ROOT_UNANSWERED',
    'su is waiting for an answer on the tablet. Unlock it, run this again, choose "Forever" on the superuser prompt and tap Grant.',
  );
}

export function needsPin(): WifleetError {
  return new WifleetError(
    'NEEDS_PIN',
    'The tablet is waiting for its start-up PIN, and has no Wi-Fi until then. Enter the PIN on its screen, then run this again.',
  );
}

/** `output` must come from a command that prints no file content. */
export function commandFailed(doing: string, output: string): WifleetError {
  if (/no space left/i.test(output)) return diskFull();
  const said = printable(output.trim().split('\n').at(-1) ?? '').slice(0, 200) || 'no message';
  return new WifleetError(
    'COMMAND_FAILED',
    `The tablet could not ${doing} (${said}). Restart it and run this again.`,
  );
}
