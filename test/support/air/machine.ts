// A virtual machine with two simulated radios (mac80211_hwsim) and no network device.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildImage } from './image.js';
import { run, type Files } from './programs.js';

/** Lines of hostapd.conf. */
export type AccessPoint = Record<string, string | number>;

const INIT = `#!/bin/busybox sh
/bin/busybox mkdir -p /proc /sys /dev /run
/bin/busybox --install -s /bin
export PATH=/bin:/usr/sbin
mount -t proc proc /proc; mount -t sysfs sysfs /sys; mount -t devtmpfs dev /dev
for module in /modules/*; do insmod $module; done

wait_for() {
  tries=300
  until grep -qE "$1" $2 || [ $((tries -= 1)) = 0 ]; do sleep 0.2; done
}

for point in /trials/*; do
  : >/run/point; : >/run/client
  hostapd $point >/run/point 2>&1 & point_id=$!
  wait_for 'AP-(ENABLED|DISABLED)|errors found' /run/point
  wpa_supplicant -i wlan0 -c /client.conf -f /run/client & client_id=$!
  wait_for 'CTRL-EVENT-(CONNECTED|EAP-FAILURE|SSID-TEMP-DISABLED)' /run/client
  kill $client_id $point_id; wait
  echo '<trial>'; cat /run/client /run/point; echo '</trial>'
  # New radios, since the kernel would remember this access point's scan result.
  rmmod mac80211_hwsim; insmod /modules/*hwsim*
done
poweroff -f
`;

function hostapdConf(point: AccessPoint): string {
  const settings = { interface: 'wlan1', hw_mode: 'g', channel: 1, ...point };
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');
}

/** Shows a fresh wpa_supplicant each access point in turn, and gives the log of each meeting. */
export async function meet(
  work: string,
  blocks: Buffer,
  points: AccessPoint[],
  files: Files,
): Promise<string[]> {
  const { kernel, initrd } = await buildImage(work, {
    ...files,
    ...Object.fromEntries(
      points.map((point, index) => [`/trials/${100 + index}`, hostapdConf(point)]),
    ),
    '/client.conf': Buffer.concat([Buffer.from('freq_list=2412\n'), blocks]),
    '/init': INIT,
  });
  const machine = ['-m', '384', '-nic', 'none', '-display', 'none', '-no-reboot'];
  // Into a pipe, QEMU drops what a busy reader is slow to take.
  const serial = ['-serial', 'file:console.log'];
  const boot = [
    '-kernel',
    kernel,
    '-initrd',
    initrd,
    '-append',
    'console=ttyS0 loglevel=0 panic=-1',
  ];
  await run(work, 'qemu-system-x86_64', ...machine, ...serial, ...boot);
  const screen = await readFile(join(work, 'console.log'), 'latin1');
  const logs = screen.match(/(?<=<trial>).*?(?=<\/trial>)/gs) ?? [];
  if (logs.length !== points.length)
    throw new Error(`The machine stopped early:\n${screen.slice(-2000)}`);
  return logs;
}
