import { expect, test } from '@jest/globals';
import { printOption, readOption } from '../../src/wifi/options.js';
import { parseProxy } from '../../src/wifi/proxy.js';
import { applyPatch, changedFields } from '../../src/wifi/rules.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { makeCa } from '../support/make-ca.js';

const ssid = toSsid('eduroam');
const { pem } = makeCa('Campus CA');
const EAP = { security: 'eap', password: 'pw', identity: 'cart', domain: 'example.edu' } as const;
const OPTIONS = { caCert: pem, proxy: 'p:80', proxyBypass: 'a', metered: false, autoJoin: false };
const { network: stored } = applyPatch(ssid, undefined, { ...EAP, ...OPTIONS });

test.each([
  ['proxy', ' Proxy.example.edu:08080 ', 'Proxy.example.edu:8080'],
  ['proxy', '10.0.0.1:65535', '10.0.0.1:65535'],
  ['proxy', 'NONE', 'none'],
  ['proxy', 'https://example.edu:8443/a.pac?b=@&c', 'https://example.edu:8443/a.pac?b=@&c'],
  ['proxyBypass', 'LocalHost; .example.edu,\n10.*, localhost,', 'localhost,*.example.edu,10.*'],
  ['mac', 'Random', 'random'],
  ['metered', 'No', false],
  ['autoJoin', 'TRUE', true],
  ['metered', ' ', null],
] as const)('%s reads %j, and what it prints', (name, text, value) => {
  expect(readOption(name, text)).toEqual({ value });
  expect(readOption(name, printOption(name, { [name]: value }))).toEqual({ value });
});

test.each([
  ['proxy', 'proxy:0', /from 1 to 65535/],
  ['proxy', 'proxy:65536', /from 1 to 65535/],
  ['proxy', 'proxy.example.edu', /like proxy.example.edu:8080/],
  ['proxy', 'pro\nxy:80', /line break/],
  ['proxy', 'my_proxy:80', /host that Android does not take/],
  ['proxy', ':80', /host that Android does not take/],
  ['proxy', 'user:secret@proxy:80', /user name/],
  ['proxy', 'http://user:secret@proxy/a.pac', /user name/],
  ['proxy', 'http://proxy:8080/', /write only host:port/],
  ['proxy', 'http://proxy:99999/a.pac', /port from 1 to 65535/],
  ['proxy', 'file:///sdcard/a.pac', /not a URL that Android can fetch/],
  ['proxyBypass', 'a, 10.0.0.0/8', /in place 2/],
  ['proxyBypass', 'a\nb', /in place 1/],
  ['mac', 'aa:bb:cc:dd:ee:ff', /device or random/],
  ['metered', 'maybe', /yes or no/],
] as const)('%s refuses %j', (name, text, cure) => {
  const { fault } = readOption(name, text);
  expect(fault).toMatch(cure);
  expect(fault).not.toContain('secret');
});

test('a proxy parses into its parts', () => {
  expect(['none', 'p:80', 'http://p:80/a'].map(parseProxy)).toEqual([
    { kind: 'none' },
    { kind: 'static', host: 'p', port: 80 },
    { kind: 'pac', url: 'http://p:80/a' },
  ]);
});

test.each([
  [{ note: 'only this' }, ['note']],
  [{ caCert: pem.replaceAll('\n', ' '), proxyBypass: 'A;' }, []],
  [{ metered: null, mac: 'device' }, ['mac', 'metered']],
  [{ proxy: 'none' }, ['proxy', 'proxyBypass']],
  [{ security: 'eap-wpa3' }, ['security']],
])('%j changes just %j', (patch, fields) => {
  const { network, problems } = applyPatch(ssid, stored, patch);
  expect(problems).toEqual([]);
  expect(changedFields(stored, network)).toEqual(fields);
});

test('a network whose options are cleared, or no longer fit, has none', () => {
  const patch = { security: 'open', proxy: '', metered: null, autoJoin: true } as const;
  expect(stored.options).toEqual(OPTIONS);
  expect(applyPatch(ssid, stored, patch).network).not.toHaveProperty('options');
});

test.each([
  [{ proxy: 'p:70000' }, 'proxy', /^"eduroam" cannot have that proxy: it has a port out of range/],
  [{ proxy: 'p:70000', proxyBypass: 'b' }, 'proxy', /out of range/],
  [{ proxy: null, proxyBypass: 'b' }, 'proxyBypass', /needs a proxy/],
  [{ proxy: 'http://p/a.pac', proxyBypass: 'b' }, 'proxyBypass', /needs a proxy/],
  [{ security: 'open', caCert: pem }, 'caCert', /set the security to eap/],
  [{ security: 'eap-wpa3', domain: '' }, 'domain', /needs the domain/],
])('%j is a problem of %s', (patch, field, message) => {
  expect(applyPatch(ssid, stored, patch).problems).toEqual([
    { field, message: expect.stringMatching(message) },
  ]);
});
