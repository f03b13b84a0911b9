import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { expiryWarning, MAX_CA_FILE_BYTES, readCa } from '../../src/wifi/certificate.js';
import { makeCa } from '../support/make-ca.js';

const root = makeCa('Université, Root CA', new Date('2040-06-01T12:00:00Z'));
const issuing = makeCa('Issuing CA', new Date('2031-03-04T00:00:00Z'));
const chain = root.pem + issuing.pem;
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.each([
  ['PEM', chain],
  ['DER, one after another', Buffer.concat([root.der, issuing.der])],
  ['a byte-order mark and CRLF', `\ufeff${chain.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16(chain)],
  ['big-endian UTF-16', utf16(chain).swap16()],
  [
    'text around the blocks',
    `0 s:CN = Université\n${root.pem}Bag Attributes\n${issuing.pem}Thanks`,
  ],
  ['spaces for line breaks', chain.replaceAll('\n', ' ')],
  ['no line breaks', chain.replaceAll('\n', '')],
  ['line breaks as JSON has them', chain.replaceAll('\n', '\\n')],
  ['a certificate given twice', chain + root.pem],
])('a chain saved with %s is the same CA', (_, saved) => {
  for (const input of [saved, Buffer.from(saved)]) {
    expect(readCa(input).value).toEqual({
      pem: chain,
      subject: 'Issuing CA',
      expiresAt: '2031-03-04T00:00:00.000Z',
      certificates: [
        { subject: 'Université, Root CA', expiresAt: '2040-06-01T12:00:00.000Z' },
        { subject: 'Issuing CA', expiresAt: '2031-03-04T00:00:00.000Z' },
      ],
    });
  }
});

test('bare base64 is read, from a cell or a file', () => {
  const base64 = root.der.toString('base64');
  for (const input of [base64, utf16(`${base64}\r\n`), Buffer.from(`\ufeff${base64}`)]) {
    expect(readCa(input).value?.pem).toBe(root.pem);
  }
});

const key = (options) => root.privateKey.export({ type: 'pkcs8', format: 'pem', ...options });

test.each([
  ['a key after the certificate', root.pem + key({}), /private key/],
  ['a key in UTF-16', utf16(root.pem + key({ type: 'sec1' })), /private key/],
  ['an encrypted key', key({ cipher: 'aes-128-cbc', passphrase: 'x' }) + root.pem, /private key/],
  ['a DER key', key({ format: 'der' }), /private key/],
  ['a short DER key', key({ format: 'der', type: 'sec1' }), /private key/],
  ['a DER key after DER', Buffer.concat([root.der, key({ format: 'der' })]), /private key/],
  ['an empty file', Buffer.alloc(0), /no certificate/],
  ['a path', 'C:\\certs\\ca.pem', /no certificate/],
  ['a web page', '<html>Sign in</html>', /no certificate/],
  ['a chain cut short', chain.slice(0, -60), /cut short/],
  ['a chain that lost its start', chain.slice(60), /cut short/],
  ['a lost line', root.pem.replace(/\n.*\n(.*\n)/, '\n$1'), /damaged/],
  ['DER cut short', root.der.subarray(0, -1), /cut short/],
  ['too much', Buffer.alloc(MAX_CA_FILE_BYTES + 1), /larger than 256 KB/],
  ['a bundle', Array.from({ length: 90 }, (_, n) => makeCa(`CA ${n}`).pem).join(''), /too many/],
])('%s is refused', (_, input, fault) => {
  expect(readCa(input)).toEqual({ fault: expect.stringMatching(fault) });
});

test('any damage gives a fault or a CA that reads back as itself', () => {
  const damage = fc.tuple(fc.nat(root.der.length - 1), fc.nat(255));
  fc.assert(
    fc.property(damage, ([at, byte]) => {
      const { value, fault } = readCa(Buffer.from(root.der).fill(byte, at, at + 1));
      if (value) expect(readCa(value.pem).value).toEqual(value);
      else expect(fault).toMatch(/^it /);
    }),
    { seed: 11, numRuns: 200 },
  );
});

test('the warning starts 30 days before the first certificate expires, and stays', () => {
  const on = (date: string) => expiryWarning({ options: { caCert: chain } }, new Date(date));
  expect(on('2031-02-01T23:59:59Z')).toBeUndefined();
  expect(on('2031-02-02T00:00:00Z')).toContain('"Issuing CA" expires on 2031-03-04');
  expect(on('2035-01-01')).toContain('"Issuing CA" expired on 2031-03-04');
  expect(expiryWarning({}, new Date('2099-01-01'))).toBeUndefined();
});
