import { expect, test } from '@jest/globals';
import { makeCa } from '../support/make-ca.js';
import { importing } from './importing.js';
import { windowsKey, windowsPersonal, windowsProfile } from './profile-writers.js';

const LOGIN = { identity: 'cart@example.edu', password: 'hunter-one' };
const enterprise = (type: number, config: string) =>
  windowsProfile(
    '<SSID><name>Staff</name></SSID>',
    `<authEncryption><authentication>WPA2</authentication></authEncryption>
    <OneX><EAPConfig><EapHostConfig><EapMethod><Type>${type}</Type></EapMethod><Config>${config}</Config></EapHostConfig></EAPConfig></OneX>`,
  );
const peap = (servers: string, privacy = '') =>
  enterprise(
    25,
    `<Eap><EapType><ServerNames>${servers}</ServerNames><IdentityPrivacy>${privacy}</IdentityPrivacy></EapType></Eap>`,
  );
const outer = (isOn: boolean, name: string) =>
  `<EnableIdentityPrivacy>${isOn}</EnableIdentityPrivacy><AnonymousUserName>${name}</AnonymousUserName>`;

test.each([
  [outer(true, 'guest'), LOGIN.identity, 'guest@example.edu'],
  [outer(true, ''), LOGIN.identity, '@example.edu'],
  [outer(true, 'guest@other.edu'), LOGIN.identity, 'guest@other.edu'],
  [outer(true, 'guest'), 'cart', 'guest'],
  [outer(false, 'guest'), LOGIN.identity, ''],
  ['', LOGIN.identity, ''],
])("PEAP's outer name takes the login's realm %#", async (privacy, identity, anonymousIdentity) => {
  const { put } = await importing(peap('radius.example.edu', privacy), { ...LOGIN, identity });
  expect(put).toMatchObject([{ eap: { anonymousIdentity } }]);
});

test('a domain is asked for, and stands in only for none or for servers within it', async () => {
  const domainOf = async (servers: string) =>
    (await importing(peap(servers), { ...LOGIN, domain: 'example.edu' })).put[0].eap?.domain;
  expect((await importing(peap(''), LOGIN)).report.warnings).toMatchObject([
    { code: 'left-out', cure: { code: 'give-domain' } },
  ]);
  expect(await domainOf('')).toBe('example.edu');
  expect(await domainOf('a.example.edu;b.example.edu')).toBe('example.edu');
  expect(await domainOf('radius.other.edu')).toBe('radius.other.edu');
  expect(
    (await importing(peap('radius.other.edu'), { ...LOGIN, domain: 'example.edu' })).warnings,
  ).toContain('domain that was given is not used');
});

test.each(['ed.jp', 'gv.at', 'ac.uk', 'github.io'])('%s is no organisation', async (suffix) => {
  const { warnings } = await importing(peap(`radius.one.${suffix};radius.two.${suffix}`), LOGIN);
  expect(warnings).toContain('--domain DOMAIN');
  await expect(importing(peap(''), { ...LOGIN, domain: suffix })).rejects.toMatchObject({
    code: 'INVALID_INPUT',
  });
});

test("reads GÉANTLink's settings", async () => {
  const ca = makeCa('Campus');
  const file = enterprise(
    21,
    `<EAPIdentityProviderList><AuthenticationMethod><EAPMethod>21</EAPMethod>
    <ClientSideCredential><AnonymousIdentity>@example.edu</AnonymousIdentity></ClientSideCredential>
    <ServerSideCredential><CA><format>PEM</format><cert-data>${ca.der.toString('base64')}</cert-data></CA><ServerName>aaa.example.edu</ServerName></ServerSideCredential>
    <InnerAuthenticationMethod><NonEAPAuthMethod>PAP</NonEAPAuthMethod></InnerAuthenticationMethod></AuthenticationMethod></EAPIdentityProviderList>`,
  );
  expect((await importing(file, LOGIN)).put).toMatchObject([
    {
      eap: {
        method: 'ttls',
        phase2: 'pap',
        domain: 'aaa.example.edu',
        anonymousIdentity: '@example.edu',
      },
      options: { caCert: ca.pem },
    },
  ]);
});

test('reads a random MAC address', async () => {
  const random =
    '<MacRandomization><enableRandomization>true</enableRandomization></MacRandomization>';
  const file = windowsProfile(
    '<SSID><name>A</name></SSID>',
    windowsKey('WPA2PSK', 'hunter-one'),
    random,
  );
  expect((await importing(file)).put).toMatchObject([{ options: { mac: 'random' } }]);
});

test('reads several commands or profiles with nothing around them, unless one is cut short', async () => {
  const [a, b] = ['A', 'B'].map(
    (name) =>
      `<?xml version="1.0"?>\n${windowsPersonal({ name, password: 'hunter-one', hidden: false })}`,
  );
  const commands = `<Add><Item><Data>${a.replaceAll('<', '&lt;')}</Data></Item></Add>\n<Replace><Item><Data><![CDATA[${b}]]></Data></Item></Replace>`;
  expect((await importing(commands)).names).toEqual(['A', 'B']);
  expect((await importing(a + b)).names).toEqual(['A', 'B']);
  await expect(importing(commands.slice(0, -10))).rejects.toThrow('damaged');
});
