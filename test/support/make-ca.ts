import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

const DAY_MS = 24 * 60 * 60 * 1000;

function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const hex = (tag: number, digits: string) => der(tag, Buffer.from(digits, 'hex'));
const time = (date: Date) => der(0x18, Buffer.from(date.toISOString().replace(/[-:T]|\.\d+/g, '')));

export const inDays = (days: number) => new Date(Date.now() + days * DAY_MS);

/** A certificate that is made afresh, so that its expiry can be any date. With an `issuer`, it reads as a server's. */
export function makeCa(commonName: string, expires = inDays(3650), issuer = commonName) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence(hex(0x06, '2a8648ce3d040302'));
  const name = (text: string) =>
    sequence(der(0x31, sequence(hex(0x06, '550403'), der(0x0c, Buffer.from(text)))));
  const signed = sequence(
    hex(0x02, '01'),
    ecdsaWithSha256,
    name(issuer),
    sequence(time(new Date('2020-01-01')), time(expires)),
    name(commonName),
    publicKey.export({ type: 'spki', format: 'der' }),
  );
  const signature = der(0x03, Buffer.from([0]), sign('sha256', signed, privateKey));
  const bytes = sequence(signed, ecdsaWithSha256, signature);
  return {
    der: bytes,
    pem: new X509Certificate(bytes).toString(),
    day: expires.toISOString().slice(0, 10),
    privateKey,
  };
}
