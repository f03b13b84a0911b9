// Its own process, because the tablets keep the benchmark's event loop busy.
// Asks for the whole fleet every 100 ms until the run ends, and sends back the milliseconds.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

const MOST_REQUESTS = 6000;
const [{ url, token }] = await once(process, 'message');
const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };

async function call(path: string, body?: object) {
  const response = await fetch(url + path, {
    headers,
    method: body ? 'POST' : 'GET',
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

await call('/api/runs', { kind: 'provision', all: true });
const latencies = [];
while (latencies.length < MOST_REQUESTS) {
  const start = performance.now();
  await call('/api/devices?limit=1000');
  latencies.push(performance.now() - start);
  if (latencies.length % 5 === 0 && (await call('/api/runs?running=true')).total === 0) break;
  await sleep(100);
}
process.send?.(latencies, () => process.disconnect());
