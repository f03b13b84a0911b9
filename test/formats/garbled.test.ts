import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { importing } from './importing.js';

const FORMATS = {
  sheet: (name) => `ssid,password\n"${name}",door-code-1\n`,
  code: (name) => `WIFI:T:WPA;S:${name};P:door-code-1;;\n`,
};
const NAMES = {
  cp852: ['Café', 'Müller 2', 'Łódź 4', 'Příčná 7'],
  cp866: ['Café', 'Дом 12', 'Сад'],
  'windows-1250': ['Café', 'Müller 2', 'Łódź 4', 'Příčná 7', 'Kraków'],
  'windows-1251': ['Café', 'Дом 12', 'Сад'],
  macintosh: ['Café', 'Müller 2', 'Ann’s flat', 'Łódź 4'],
};
const GOOD = [
  'сад 1',
  'СРСР',
  'Рёва',
  'Ĺubica',
  'ŢĂRĂNCUŢĂ',
  'ÄÖÜ',
  'l’école',
  '√2 lab',
  '── A ──',
];

async function complaints(text) {
  const { errors, warnings } = await importing(Buffer.from(text));
  return `${errors ?? ''}${warnings}`;
}

test.each(Object.entries(NAMES))('UTF-8 that was read as %s is named', async (page, names) => {
  for (const name of names) {
    for (const write of Object.values(FORMATS))
      expect(await complaints(write(iconv.decode(Buffer.from(name), page)))).toMatch(/garbled/);
  }
});

test.each([...new Set([...Object.values(NAMES).flat(), ...GOOD])])(
  '%s is not taken for garbled',
  async (name) => {
    for (const write of Object.values(FORMATS)) expect(await complaints(write(name))).toBe('');
  },
);
