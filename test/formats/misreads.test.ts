import { describe, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { planImport } from '../../src/networks/import/plan.js';
import { readFiles } from '../../src/formats/read-files.js';
import { derivePsk } from '../../src/wifi/psk.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { importing, network, textCell, workbook } from './importing.js';

describe("other tools' tables", () => {
  test.each([
    ['ProfileName,Key Content\nA,hunter-one', {}],
    ['Profile,SSID,x_passphrase\nLabel,A,hunter-one', {}],
    [
      'SSID,Key (Hex),Key (ASCII),Encryption,Authentication\nA,68756e7465722d6f6e65,hunter-one,AES,WPA2PSK',
      {},
    ],
    ['key,ssid,password\nroom-1001,A,hunter-one', {}],
    ['ssid,PPSK,User name,MAC\nA,hunter-one,tenant,00:11:22:33:44:55', { eap: null }],
    ['ssid,password,security,login\nA,hunter-one,DPSK,tenant', { eap: null }],
    ['ssid,password,SSID Broadcast\nA,hunter-one,Disabled', { hidden: true }],
    ['ssid,password,Visible (Y/N)\nA,hunter-one,Y', {}],
    ['ssid,password,Visibility\nA,hunter-one,Hidden', { hidden: true }],
    ['ssid,password,Broadcast\nA,hunter-one,10.0.0.255', {}],
    ['ssid,password,security\nA,hunter-one,WPA3\nA,hunter-one,[WPA2-PSK-CCMP][ESS]', {}],
  ])('reads %j', async (file, expected) => {
    const put = [{ security: 'wpa2', password: 'hunter-one', hidden: false, ...expected }];
    expect(await importing(file)).toMatchObject({ names: ['A'], put, errors: '' });
  });

  test('a column that says visible is not inverted by mapping it', async () => {
    const file = 'ssid,security,Visible\nA,open,no\nB,open,yes\nC,open,';
    const { put } = await importing(file, { map: { hidden: 'C' } });
    expect(put.map(({ hidden }) => hidden)).toEqual([true, false, false]);
  });

  test.each([
    ['ssid,Key (Hex)\nA,68756e7465722d6f6e6500', /Row 2, password: it is in hex/],
    ['ssid,password\nA,********', /Row 2, password: it is a mask/],
    ['ssid,password,security\nA,hunter-one,wpa2\nA,hunter-two,wpa3', /differ in password\./],
    ['ssid,security,proxy\nA,open,host:70000', /Row 2, proxy: .*port out of range/],
    ['ssid,security,mac\nA,open,sometimes', /Row 2, mac: .*device or random/],
    ['ssid,security,ca_cert\nA,open,none', /Row 2, ca_cert: .*no certificate/],
  ])('refuses %j', async (file, message) => {
    expect(await importing(file)).toMatchObject({
      put: [],
      errors: expect.stringMatching(message),
    });
  });

  test('does not take the labels of keys for SSIDs, unless told to', async () => {
    for (const header of ['VLAN ID', 'MAC', 'Client MAC Address']) {
      const file = `Name,Passphrase,${header}\nRoom 1,hunter-one,`;
      await expect(importing(file)).rejects.toThrow(/A \("Name"\) may hold the labels/);
      expect((await importing(file, { map: { ssid: 'Name' } })).names).toEqual(['Room 1']);
    }
  });

  test('an empty option clears it, and one with no column stays', async () => {
    const stored = [network('A', { options: { proxy: 'none', metered: true } })];
    const { put } = await importing('ssid,metered,Auto connect\nA,,nein', { stored });
    expect(put[0].options).toEqual({ proxy: 'none', autoJoin: false });
  });

  test('warns when a stored network loses its password', async () => {
    const { warnings } = await importing('ssid,security\nA,open', { stored: [network('A')] });
    expect(warnings).toMatch(/"A" loses its password/);
  });
});

describe('encodings', () => {
  const saved = (name: string, encoding: string) =>
    iconv.encode(`ssid,security\n${name},open\n`, encoding);

  test.each([
    ['图书馆', 'gbk'],
    ['A座', 'gbk'],
    ['3号', 'gbk'],
    ['圖書館', 'big5'],
    ['ゲスト', 'shift_jis'],
    ['会議室', 'shift_jis'],
    ['도서관', 'euc-kr'],
    ['Дом', 'windows-1251'],
    ['Σπίτι', 'windows-1253'],
    ['ספריה', 'windows-1255'],
    ['Łódź', 'windows-1250'],
    ['Szkoła', 'windows-1250'],
    ['Öğrenci', 'windows-1254'],
    ['Café', 'cp850'],
    ['Büro', 'macintosh'],
  ])('refuses %s in %s until it is named', async (name, encoding) => {
    await expect(importing(saved(name, encoding))).rejects.toMatchObject({
      cure: { code: 'choose-encoding' },
    });
    expect((await importing(saved(name, encoding), { encoding })).names).toEqual([name]);
  });

  test.each([
    'Größe Tür',
    'Recepção 1º',
    'L’Été à Évry',
    '¿Qué año?',
    'CAFÉ® – 5 €',
    'Sjöängen Ø',
    'Þjóð',
    '«École» n°2',
    'Sœur 20m²',
  ])('reads %s as windows-1252', async (name) => {
    expect((await importing(saved(name, 'windows-1252'))).names).toEqual([name]);
  });

  test('obeys a mark before the option, and an XML declaration without one', async () => {
    const marked = `\ufeffssid,security\nДом,open`;
    expect((await importing(marked, { encoding: 'gbk' })).names).toEqual(['Дом']);
    const xml = `<?xml version="1.0" encoding="windows-1251"?><plist><dict><key>PayloadType</key><string>com.apple.wifi.managed</string>
      <key>SSID_STR</key><string>Дом</string><key>EncryptionType</key><string>None</string></dict></plist>`;
    expect((await importing(iconv.encode(xml, 'windows-1251'))).names).toEqual(['Дом']);
  });

  test('refuses an encoding that is unknown or does not fit, and doubts one over UTF-8', async () => {
    await expect(importing('ssid\nA', { encoding: 'hex' })).rejects.toThrow(/not known/);
    await expect(importing(saved('é', 'latin1'), { encoding: 'utf8' })).rejects.toThrow(
      /is not utf8/,
    );
    expect((await importing(saved('图书', 'utf8'), { encoding: 'gbk' })).warnings).toMatch(
      /looks like UTF-8/,
    );
  });
});

describe('stores', () => {
  const block = (lines: string) => `network={\nssid="A"\n${lines.replaceAll('|', '\n')}\n}\n`;
  const eap =
    'key_mgmt=WPA-EAP|eap=PEAP|identity="me"|password="pw"|phase2="auth=MSCHAPV2"|domain_suffix_match="example.edu"';

  test('ciphertext replaces no password, and lets no open entry stand in', async () => {
    const file = `ss_enc=1\n${block('key_mgmt=NONE')}${block(`psk=${'5e'.repeat(32)}`)}`;
    const { put, warnings } = await importing(file, { stored: [network('A')] });
    expect([put, warnings]).toEqual([[], expect.stringMatching(/is open[^]*encrypted/)]);
  });

  test('the secured entry is taken, wherever it stands', async () => {
    const blocks = [block('key_mgmt=NONE'), block('key_mgmt=WPA-PSK SAE|psk="hunter-one"')];
    for (const file of [blocks, blocks.toReversed()]) {
      expect((await importing(file.join(''))).put).toMatchObject([{ password: 'hunter-one' }]);
    }
  });

  test('a commented passphrase counts only if it gives the key', async () => {
    const key = await derivePsk(toSsid('A'), 'hunter-one');
    for (const [comment, password] of [
      ['hunter-one', 'hunter-one'],
      ['hunter-old', key],
    ]) {
      expect((await importing(block(`#psk="${comment}"|psk=${key}`))).put).toMatchObject([
        { password },
      ]);
    }
  });

  test('EAP imports with a system bundle, and names a CA that is elsewhere', async () => {
    expect((await importing(block(`${eap}|ca_cert="/etc/ssl/cert.pem"`))).names).toEqual(['A']);
    const byName = eap.replace('domain_suffix_match="', 'altsubject_match="DNS:');
    expect((await importing(block(`${byName}|ca_path="/etc/ssl/certs"`))).put).toMatchObject([
      { eap: { domain: 'example.edu' } },
    ]);
    const { put, warnings } = await importing(block(`${eap}|ca_cert="/root/ca.pem"`));
    expect([put, warnings]).toEqual([[], expect.stringMatching(/\/root\/ca.pem.*--ca-file/)]);
  });
});

describe('several files', () => {
  const plan = async (contents: Record<string, string | Buffer>, options = {}) => {
    const files = Object.entries(contents).map(([name, text]) => ({
      name,
      bytes: Buffer.from(text),
    }));
    const stored = network('Stored');
    return planImport(await readFiles(files, {}), new Map([[stored.ssid, stored]]), options);
  };

  test('name the file of each problem, and remove nothing beside one that is unreadable', async () => {
    const { report } = await plan(
      {
        'a.csv': 'ssid,password\nA,hunter-one\nB,short\nC,hunter-one',
        'b.txt': 'WIFI:S:A;P:hunter-two;;\nWIFI:S:C;T:nopass;;',
        'c.pdf': '%PDF-1.7',
      },
      { replace: true, skipInvalid: true },
    );
    expect(report).toMatchObject({ format: 'mixed', added: 1, removed: 0, skipped: 5 });
    expect(report.errors.map(({ message }) => message)).toEqual(
      [
        /^a.csv: Row 2.*b.txt \(entry 1\) have the same SSID/,
        /^a.csv: Row 3/,
        /^b.txt: Entry 1/,
        /^c.pdf: .*PDF/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(report.warnings).toMatchObject([
      { message: expect.stringMatching(/Nothing is removed.*c.pdf/) },
      { file: 'b.txt', row: 2 },
    ]);
  });

  test('are held to the limits together', async () => {
    const half = 11 * 2 ** 20;
    const rows = 'WIFI:S:A;;\n'.repeat(25_001);
    const packed = workbook(`<row>${textCell('A')}</row>`, { after: ' '.repeat(half) });
    for (const file of [Buffer.alloc(half, 'a'), rows, packed]) {
      await expect(plan({ a: file, b: file })).rejects.toMatchObject({ code: 'TOO_LARGE' });
    }
  });
});
