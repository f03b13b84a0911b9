import { expect, test } from '@jest/globals';
import { importing } from './importing.js';

test.each([
  'WIFI: S:Gym; T:WPA; P:hunter-one;;',
  'WIFI:T:WPA;S:Gym;P:hunter-one;H:false;\x1d\x04',
  '\x02WIFI:T:WPA;S:Gym;P:hunter-one;;\x03',
  'WIFI:;T:WPA;S:Gym;P:hunter-one;;\0\r\n',
  'WIFI:T:WPA;V:2;S:Gym;P:hunter-one;;',
])('reads %j', async (code) => {
  const { names, put } = await importing(code);
  expect(names).toEqual(['Gym']);
  expect(put[0].password).toBe('hunter-one');
});

test('percent-encoded letters are kept, with a warning', async () => {
  const { names, warnings } = await importing('WIFI:T:WPA;S:Caf%C3%A9;P:hunter-one;;');
  expect(names).toEqual(['Caf%C3%A9']);
  expect(warnings).toContain('percent');
});

test.each([
  'T:WPA;S:GymP:hunter-one',
  'S:GymP:hunter-one',
  'T:WPA;S:Gym\\;P:hunter-one',
  'T:SAE;S:Gym,hunter-one',
  'T:WPA2-EAP;E:PEAP;I:me;S:GymP:hunter-one',
])('a name that has run into the password is neither taken nor quoted: %s', async (body) => {
  const { put, report } = await importing(`WIFI:${body};;`);
  expect(put).toEqual([]);
  expect(report.warnings).toMatchObject([{ code: 'left-out' }]);
  expect(JSON.stringify(report)).not.toContain('hunter');
});

test("a scanner's history is refused, with what to give instead", async () => {
  const code = 'WIFI:S:Gym;T:WPA;P:hunter-one;;';
  for (const file of [
    `when,text\n2026-01-02,"${code}"\n`,
    `name,type,content\nScan 1,QR,"${code}"\n`,
    JSON.stringify([{ at: 1, text: code }]),
  ]) {
    await expect(importing(file)).rejects.toThrow(/scanner's history.*WIFI:/);
  }
  expect((await importing(`"${code}","QR_CODE","2026-01-02"\n`)).warnings).toContain(
    "scanner's history",
  );
  expect((await importing(`ssid,password,code\nGym,hunter-one,"${code}"\n`)).names).toEqual([
    'Gym',
  ]);
});
