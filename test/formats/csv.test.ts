import { describe, expect, test } from '@jest/globals';
import { MAX_IMPORT_BYTES, MAX_IMPORT_ROWS } from '../../src/spreadsheet/limits.js';
import { readSource } from '../../src/formats/read-source.js';
import { importing } from './importing.js';

describe('values', () => {
  test.each([
    `pa"ss"word`,
    `'apostrophe`,
    `'=1+1+1+1`,
    '12e45678',
    '$(id) `id` #x',
    'ab'.repeat(32),
  ])('keeps the password %s', async (password) => {
    const { put } = await importing(`ssid,password\nApt 12,${password}\n`);
    expect(put).toMatchObject([{ password }]);
  });

  test.each([
    ['only the row is padded', 'ssid,password\nA, hunter-one\n', ' hunter-one'],
    ['one row is not padded', 'ssid, password\nA, hunter-one\nB,hunter-two\n', ' hunter-one'],
    ['it is on the unpadded side', 'ssid, password\nA, hunter-one \n', 'hunter-one '],
    ['it is inside quotes', 'ssid, password\nA, " hunter-one"\n', ' hunter-one'],
  ])('keeps an edge space, with a warning, when %s', async (_, file, password) => {
    const { put, warnings } = await importing(file);
    expect(put[0]).toMatchObject({ password });
    expect(warnings).toMatch(/Row 2, password: it begins or ends with a space/);
  });

  test.each([
    ['WPA2/WPA3', 'wpa2'],
    ['WPA2-PSK (AES)', 'wpa2'],
    ['WPA', 'wpa2'],
    ['WPA3-Personal', 'wpa3'],
    ['SAE', 'wpa3'],
    ['WEP 104', 'wep'],
    ['WPA2 Enterprise', 'eap'],
    ['802.1X', 'eap'],
  ])('reads the security %s', async (word, security) => {
    const file = `ssid,password,security,identity,domain\nA,thirteen-long,${word},me,example.edu`;
    expect((await importing(file)).put).toMatchObject([{ security }]);
  });

  test('sees padding though a quoted cell goes without', async () => {
    const { put } = await importing('ssid, groups, password\nA,"a, b", hunter-one');
    expect(put).toMatchObject([{ groups: ['a', 'b'], password: 'hunter-one' }]);
  });

  test('takes the EAP method from the security word', async () => {
    const file = 'ssid,password,security,username,domain\nA,pw,EAP-TTLS,me,example.edu';
    expect((await importing(file)).put).toMatchObject([
      { eap: { method: 'ttls', identity: 'me' } },
    ]);
  });

  test('reports every bad cell in row order, and quotes none', async () => {
    const file =
      'ssid,password,hidden,priority\nA,hunter,no,1\nB,long-enough,hunter,hunter\n,hunter-one';
    const { report, errors } = await importing(file);
    expect(report.errors.map(({ row, column }) => `${row} ${column}`)).toEqual([
      '2 password',
      '3 hidden',
      '3 priority',
      '4 ssid',
    ]);
    expect(errors).not.toMatch(/hunter/);
  });

  test('refuses a password that an unquoted comma split into the note', async () => {
    const file = 'ssid,password,note\nA,first-half,second,\nB,hunter-one,\n';
    expect((await importing(file)).errors).toMatch(/^Row 2: it has 4 cells where 3/);
  });

  test('refuses an ssid cell that disagrees with ssid_hex', async () => {
    const { errors } = await importing('ssid,ssid_hex,security\nRenamed,ff00,open');
    expect(errors).toMatch(/Row 2, ssid_hex: it names another network/);
  });
});

describe('headers', () => {
  test('offers the columns, and none of their cells, when there is no header', async () => {
    await expect(importing('WiFi,hunter-one\nApt 12,password\n')).rejects.toMatchObject({
      code: 'IMPORT_NO_HEADER',
      details: { columns: ['A', 'B'].map((letter) => ({ letter, header: '', field: null })) },
    });
  });

  test('takes no network for the header when columns are given by letter', async () => {
    const file = 'A,hunter-one\nB,password\n';
    expect((await importing(file, { map: { ssid: 'A', password: 'B' } })).names).toEqual([
      'A',
      'B',
    ]);
  });

  test('skips a header that is partly known when columns are given by letter', async () => {
    const file = 'Flat,Password\nApt 12,hunter-one\n';
    expect((await importing(file, { map: { ssid: 'A' } })).names).toEqual(['Apt 12']);
  });

  test('a map overrides a header, and an empty one switches it off', async () => {
    const file = 'ssid,password,PW,note\nA,hunter-old,hunter-new,private';
    const { put } = await importing(file, { map: { password: 'PW', note: '' } });
    expect(put).toMatchObject([{ password: 'hunter-new', note: '' }]);
  });

  test.each([
    [{ pasword: 'B' }, /"pasword", which is not a field/],
    [{ password: 'Code' }, /No column is called "Code"/],
    [{ ssid: 'A', password: 'A' }, /mapped to both ssid and password/],
  ])('refuses the map %j', async (map, message) => {
    await expect(importing('ssid,password\nA,hunter-one', { map })).rejects.toThrow(message);
  });

  test('names networks that were sorted above the header', async () => {
    const { warnings } = await importing('A,hunter-one\nssid,password\nZ,hunter-two');
    expect(warnings).toMatch(/above the header: row 1\./);
  });

  test('does not guess between two separators', async () => {
    const map = { ssid: 'A', password: 'B' };
    await expect(importing('Apt 1;hunter,one-two', { map })).rejects.toThrow(/could separate/);
  });

  test('is not misled by a note that quotes a network block', async () => {
    const { report } = await importing('ssid,security,note\nA,open,"see\nnetwork={\n}"');
    expect(report).toMatchObject({ format: 'csv', added: 1 });
  });
});

describe('limits', () => {
  const rows = (count: number) => Buffer.from(`ssid\n${'A\n'.repeat(count)}`);

  test('reads the most rows allowed, and lets the event loop turn meanwhile', async () => {
    let turns = 0;
    const timer = setInterval(() => turns++, 1);
    const source = await readSource(rows(MAX_IMPORT_ROWS)).finally(() => clearInterval(timer));
    expect(source.rows).toHaveLength(MAX_IMPORT_ROWS);
    expect(turns).toBeGreaterThan(1);
  });

  test.each([
    ['rows', () => rows(MAX_IMPORT_ROWS + 1), /50,000 rows/],
    ['bytes', () => Buffer.alloc(MAX_IMPORT_BYTES + 1, 'a'), /20 MB/],
    ['columns', () => Buffer.from(`ssid\n${'a,'.repeat(300)}`), /Row 2 has more than 256 columns/],
  ])('refuses too many %s', async (_, file, message) => {
    await expect(readSource(file())).rejects.toMatchObject({
      code: 'TOO_LARGE',
      message: expect.stringMatching(message),
    });
  });
});
