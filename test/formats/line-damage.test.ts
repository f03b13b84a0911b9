import { expect, test } from '@jest/globals';
import { planImport } from '../../src/networks/import/plan.js';
import { readSource } from '../../src/formats/read-source.js';

const plan = async (text: string) => planImport(await readSource(Buffer.from(text)), new Map());

test('two stray quotes cannot turn rows into a note', async () => {
  const { put, report } = await plan(
    'ssid,password,note\nA,secret-a1,"5 inch\nB,secret-b2,x\nC,secret-c3,7"\n',
  );
  expect(report.errors).toMatchObject([
    { row: 2, message: expect.stringContaining('stray quote') },
  ]);
  expect(put).toEqual([]);
});

test('a file that has lost its line ends shows no password', async () => {
  const { report } = await plan('ssid,password,noteA,secret-a1,xB,secret-b2,y');
  expect(report.warnings).toMatchObject([{ code: 'no-networks' }]);
  expect(JSON.stringify(report)).not.toContain('secret');
});
