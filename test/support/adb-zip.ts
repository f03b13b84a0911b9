import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { zipSync } from 'fflate';

/** A loopback stand-in for Google's download, and the settings that point wifleet at it. */
export async function serveAdbZip(files: Record<string, string | Uint8Array>) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  const zip = Buffer.from(zipSync(Object.fromEntries(entries), { level: 1 }));
  const standIn = { zip, answer: { status: 200, body: zip }, requests: 0 };
  const server = createServer(({ url }, response) => {
    standIn.requests++;
    if (url === '/adb.zip') response.writeHead(302, { location: '/mirror/adb.zip' }).end();
    else response.writeHead(standIn.answer.status).end(standIn.answer.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(standIn, {
    env: {
      WIFLEET_ADB_ZIP_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}/adb.zip`,
      WIFLEET_ADB_ZIP_SHA256: createHash('sha256').update(zip).digest('hex'),
    },
    close: async () => server.close().closeAllConnections(),
  });
}

/** Settings under which no adb can be found. */
export const NO_ADB = { WIFLEET_ADB: '', PATH: '', ANDROID_HOME: '' };
