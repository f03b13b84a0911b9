import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { FIXTURE_SECRETS, fixturePath, FORMS } from '../formats/forms.js';
import { serveApi } from '../support/api.js';
import { Site } from '../support/wifleet.js';

let site: Site;
let api;
beforeAll(async () => {
  site = await Site.create();
  ({ api } = await serveApi(site));
});
afterAll(() => site.close());

/** What an import left in the catalogue, which is then emptied again. */
async function takeCatalogue() {
  const { items } = (await api.get('/api/networks')).body;
  for (const item of items)
    item.password = (await api.post(`/api/networks/${item.ssidHex}/reveal`)).body.password;
  if (items.length > 0) await api.post('/api/imports/undo').expect(200);
  return items.map(({ ssid, password, security, hidden }) => ({
    ssid,
    password,
    security,
    hidden,
  }));
}

const bySsid = (networks) => networks.toSorted((a, b) => (a.ssid < b.ssid ? -1 : 1));

test.each(FORMS)(
  '$fixture, through the command line and through POST /api/imports',
  async ({ fixture, options, expected }) => {
    const map = Object.entries(options?.map ?? {}).map(([field, header]) => `${field}=${header}`);
    const command = await site.run(
      'import',
      fixturePath(fixture),
      ...map.flatMap((pair) => ['--map', pair]),
    );
    const fromCommand = await takeCatalogue();
    const { status, body } = await api
      .post('/api/imports')
      .query({ map })
      .type('application/octet-stream')
      .send(readFileSync(fixturePath(fixture)));
    const fromRequest = await takeCatalogue();

    const answered = [
      body.detail,
      ...[...(body.errors ?? []), ...(body.warnings ?? [])].map(({ message }) => message),
    ].join('\n');
    expect(command.stdout + command.stderr + JSON.stringify(body)).not.toMatch(FIXTURE_SECRETS);
    if ('networks' in expected) {
      expect([command.code, status]).toEqual([0, 200]);
      for (const networks of [fromCommand, fromRequest])
        expect(bySsid(networks)).toEqual(bySsid(expected.networks));
    } else {
      expect([command.code, body.code, fromCommand, fromRequest]).toEqual([
        1,
        expected.code,
        [],
        [],
      ]);
      expect(command.stderr).toContain(expected.code);
    }
    const message = 'networks' in expected ? expected.warning : expected.message;
    if (message) for (const text of [command.stderr, answered]) expect(text).toMatch(message);
  },
);
