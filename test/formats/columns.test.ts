import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { importing, network } from './importing.js';

const OWN_HEADERS =
  'Spring term\nFlat,Door code,Floor\nFlat 101,hunter-101,1st\nFlat 102,hunter-102,2nd\n';
const MASK = '••••••••';

test('it is said first that no column is read as the password', async () => {
  const file = iconv.encode('SSID,Door code\nCafé,hunter-one\n', 'cp1252');
  const { report } = await importing(file, { stored: [network('Café')] });
  expect(report.warnings[0]).toMatchObject({
    code: 'no-password-column',
    cure: { code: 'choose-column', field: 'password' },
  });
});

test('unknown headings come with samples on request, and no password is among them', async () => {
  await expect(importing(OWN_HEADERS, { headerRow: 'guess', samples: true })).rejects.toMatchObject(
    {
      details: {
        columns: [
          { header: 'Flat', samples: ['Flat 101', 'Flat 102'] },
          { header: 'Door code', samples: [MASK, MASK] },
          { header: 'Floor', samples: ['1st', '2nd'] },
        ],
      },
    },
  );
  const { names, report } = await importing(OWN_HEADERS, {
    headerRow: 'guess',
    map: { ssid: 'A', password: 'B' },
  });
  expect(names).toEqual(['Flat 101', 'Flat 102']);
  expect(report.columns[0]).not.toHaveProperty('samples');
});

test('a first row of data is not guessed to be headings, nor shown as a sample', async () => {
  const error = await importing('Flat 1,Blue Heron 42\nFlat 2,Red Kite 7\n', {
    headerRow: 'guess',
    samples: true,
  }).catch((thrown) => thrown);
  expect(error.details.columns).toMatchObject([
    { header: '', samples: ['Flat 1', 'Flat 2'] },
    { header: '', samples: [MASK, MASK] },
  ]);
});

test('the admin can say whether the first row holds headings', async () => {
  const map = { ssid: 'A', password: 'B' };
  expect(
    (await importing('Haus,Schlüssel\nLinde,hunter-one\n', { map, headerRow: 'first' })).names,
  ).toEqual(['Linde']);
  expect(
    (await importing('WiFi,password\nGym,hunter-one\n', { map, headerRow: 'none' })).names,
  ).toEqual(['WiFi', 'Gym']);
});

test('one password that reads like a security is a password, and a column of them is not', async () => {
  const one = await importing('ssid,password\nA,enterprise\nB,hunter-one\n');
  expect(one.put).toMatchObject([{ password: 'enterprise' }, {}]);
  expect((await importing('ssid,password\nA,WPA2-Personal\nB,enterprise\n')).put).toEqual([]);
  expect(
    (await importing('ssid,password,security\nA,WPA2-Personal\nB,hunter-one,wpa2\n')).names,
  ).toEqual(['B']);
});

test.each(['cp437', 'cp850'])('text that went through %s is refused', async (page) => {
  for (const name of ['Café', 'Kit’s phone', 'Łódź', 'Дом', '图书馆', 'Gym 💪']) {
    const { errors } = await importing(
      `ssid,password\n${iconv.decode(Buffer.from(name), page)},hunter-one\n`,
    );
    expect(errors).toContain('garbled');
  }
  const misread = iconv.decode(iconv.encode('Café', page), 'cp1252');
  expect((await importing(`ssid,password\n${misread},hunter-one\n`)).warnings).toContain('garbled');
});

test('real accents are not taken for garbled ones', async () => {
  const real = [
    'Größe',
    'Suðá',
    'CONCEIÇÃO',
    'Füße',
    'Hääyö',
    'Γραφείο',
    '╔═ Gym ═╗',
    'Þúsund',
    '„Heim“',
  ];
  const { names, warnings } = await importing(
    `ssid,password\n${real.map((name) => `${name},hunter-one\n`).join('')}`,
  );
  expect(names).toEqual(real);
  expect(warnings).toBe('');
});

test('a table in a Markdown fence gives its networks', async () => {
  const { names, errors } = await importing(
    '```\n| ssid | password |\n| --- | --- |\n| Gym | hunter-one |\n```\n',
  );
  expect(errors).toBe('');
  expect(names).toEqual(['Gym']);
});

test('an invalid row is named, unless its name could be its password', async () => {
  const rows = [
    'Maple House 1,hunter-one,no',
    'Maple House 2,short,no',
    'Seaview Cottage,hunter-two,maybe',
    'Maple House 4,hunter,four,no',
    'hunter-five,Oak 5,no',
  ];
  const { report } = await importing(`ssid,password,hidden\n${rows.join('\n')}`);
  expect(report.errors.map(({ name }) => name)).toEqual([
    'Maple House 2',
    'Seaview Cottage',
    'Maple House 4',
    undefined,
  ]);
  expect(JSON.stringify(report)).not.toContain('hunter');
});
