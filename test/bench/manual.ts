import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const CONF = '/data/misc/wifi/wpa_supplicant.conf';
const STAGED = '/sdcard/wpa_supplicant.conf';
const run = promisify(execFile);

export function hasAdb() {
  return run('adb', ['version']).then(
    () => true,
    () => false,
  );
}

/** The procedure as an admin types it, one adb command at a time. It keeps no backup. */
export async function provisionByHand(port: number, serial: string, file: string) {
  const adb = async (...args: string[]) =>
    (await run('adb', ['-P', String(port), '-s', serial, ...args])).stdout;
  const su = (command: string) => adb('shell', `su -c '${command}'`);
  const airplaneMode = async (on: boolean) => {
    await su(`settings put global airplane_mode_on ${Number(on)}`);
    await su(`am broadcast -a android.intent.action.AIRPLANE_MODE --ez state ${on}`);
    const supplicantRuns = async () =>
      /supplicant\]: \[(running|stopping)/.test(await su('getprop'));
    while ((await supplicantRuns()) === on) await sleep(200);
  };

  await adb('push', file, STAGED);
  await airplaneMode(true);
  for (const command of [
    `cp ${STAGED} ${CONF}`,
    `chown system:wifi ${CONF}`,
    `chmod 660 ${CONF}`,
    `rm ${STAGED}`,
  ]) {
    await su(command);
  }
  if ((await su(`cat ${CONF}`)) !== readFileSync(file, 'utf8')) throw new Error('The copy differs');
  await airplaneMode(false);
}
