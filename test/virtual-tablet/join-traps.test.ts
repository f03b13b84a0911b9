import { describe, expect, test } from '@jest/globals';
import type { VirtualTablet } from './index.js';
import { airplane, asRoot, names, useRack } from './test-kit.js';

const { add, push, request } = useRack();
const RIGHT = { Home: 'my own network' };
const WRONG = { Home: 'a newer password' };

const dump = async (tablet: VirtualTablet) => (await tablet.shell('dumpsys wifi')).stdout;
const rewrite = (tablet: VirtualTablet, from: string | RegExp, to: string) =>
  tablet.replaceStore(tablet.readStore().toString().replace(from, to));

describe('a wrong password', () => {
  test('disables a network that never joined, for good, and a new one in the file does not lift it', async () => {
    const tablet = await add({ api: 27, inRange: WRONG });
    expect(await dump(tablet)).toMatch(
      /- DSBLE ID: 0 .*\n.*PERMANENTLY_DISABLED\n.*BY_WRONG_PASSWORD/,
    );
    await rewrite(tablet, RIGHT.Home, WRONG.Home);
    expect(tablet.wouldJoin('Home')).toBe(false);
    await rewrite(tablet, 'PERMANENTLY_DISABLED', 'ENABLED');
    expect(await dump(tablet)).toMatch(/\* ID: 0 .*\n.*ENABLED\n hasEverConnected: true/);
  });

  test('disables one that joined only for minutes, and stays in the events until a restart', async () => {
    const tablet = await add({ api: 33, inRange: RIGHT });
    tablet.inRange = WRONG;
    expect(await dump(tablet)).toMatch(
      /TEMPORARY_DISABLED\n.*AUTHENTICATION_FAILURE\n.*\n hasEverConnected: true/,
    );
    tablet.inRange = {};
    expect(await dump(tablet)).not.toContain('TEMPORARY_DISABLED');
    expect(await dump(tablet)).toMatch(/SSID="Home".*connectionResult=0.*AUTH_FAILURE_WRONG_PSWD/);
    await rewrite(tablet, RIGHT.Home, 'never tried');
    expect(await dump(tablet)).toMatch(/mConnectionEvents:\nmWifiLog.*hasEverConnected: true/s);
  });

  test.each([
    [23, WRONG, / numAuthFailures 5\n autoJoinStatus 128\n disableReason 3/],
    [25, WRONG, /TEMPORARY_DISABLED\n.*AUTHENTICATION_FAILURE/],
    [25, { Home: { fails: 'dhcp' } }, /DHCP_FAILURE.*hasEverConnected: false/s],
    [30, { Home: { fails: 'internet' } }, /NO_INTERNET_TEMPORARY.*hasEverConnected: true/s],
  ] as const)('or another failure shows on API %i with %j', async (api, inRange, shown) => {
    expect(await dump(await add({ api, inRange }))).toMatch(shown);
  });
});

describe('a network loads and does not join', () => {
  test('with auto-join off, or pinned elsewhere', async () => {
    const tablet = await add({ api: 30 });
    tablet.setOptions('Home', { autoJoin: false });
    expect([tablet.wouldJoin('Home'), await dump(tablet)]).toEqual([
      false,
      expect.stringContaining('allowAutojoin=false'),
    ]);
    tablet.setOptions('Home', { autoJoin: true, bssid: '02:00:00:00:00:09' });
    expect(tablet.wouldJoin('Home')).toBe(false);
    tablet.setOptions('Home', { bssid: undefined });
    expect(tablet.wouldJoin('Home')).toBe(true);
  });

  test.each([
    [31, 'FFAA', false],
    [33, 'FFAA', true],
    [33, 'ffaa', false],
    [34, 'ffaa', true],
    [34, '610162', false],
    [27, '&quot;a&#1;b&quot;', true],
  ])('API %i with the SSID %s: %s', async (api, ssid, joins) => {
    const tablet = await add({ api });
    await rewrite(tablet, /&quot;Home&quot;/g, ssid);
    expect(names(tablet).map((name) => tablet.wouldJoin(name))).toEqual([joins]);
  });

  test.each([
    [31, false],
    [33, true],
  ])('API %i with a raw key at a mixed access point: %s', async (api, joins) => {
    const tablet = await add({ api, inRange: { Home: { security: 'mixed' } } });
    await rewrite(tablet, `&quot;${RIGHT.Home}&quot;`, 'ab'.repeat(32));
    expect(tablet.wouldJoin('Home')).toBe(joins);
  });

  test('with a namesake whose old password wins', async () => {
    const tablet = await add({ api: 31 });
    const [entry = ''] = /<Network>.*<\/Network>/s.exec(tablet.readStore().toString()) ?? [];
    const sae = entry
      .replace('WPA_PSK', 'SAE')
      .replace(RIGHT.Home, WRONG.Home)
      .replace(/<SecurityParams>.*?<\/SecurityParams>/s, '');
    await rewrite(tablet, '</NetworkList>', `${sae}</NetworkList>`);
    expect(tablet.loaded).toMatchObject([{ security: 'wpa2', secret: RIGHT.Home }]);
  });

  test('with a list of domains before Android 10, or a CA file that the supplicant cannot read', async () => {
    const ca = '/data/misc/wifi/ca.pem';
    const block = `network={\nssid="Eap"\nkey_mgmt=WPA-EAP\nca_cert="${ca}"\ndomain_suffix_match="a.edu"\n}\n`;
    const tablet = await add({ store: `ctrl_interface=wlan0\n${block}` });
    await asRoot(tablet, `echo BEGIN CERTIFICATE >${ca}; chmod 640 ${ca}`);
    expect(tablet.wouldJoin('Eap')).toBe(false);
    await asRoot(tablet, `chown 1000:1010 ${ca}`);
    expect([tablet.wouldJoin('Eap'), tablet.loaded[0]?.caCert, tablet.strayFiles()]).toEqual([
      true,
      'BEGIN CERTIFICATE\n',
      [],
    ]);
    await rewrite(tablet, 'a.edu', 'a.edu;b.edu');
    expect(tablet.wouldJoin('Eap')).toBe(false);
  });
});

describe('options', () => {
  const proxy = { host: 'proxy.test', port: 3128, exclusions: 'a.test,é' };
  const staticIp = { address: '192.0.2.9', prefix: 24, gateway: '192.0.2.1', dns: ['192.0.2.53'] };

  test.each([27, 36])('API %i loses its store to a missing part of a proxy', async (api) => {
    const tablet = await add({ api });
    tablet.setOptions('Home', { proxy, staticIp, metered: true });
    await tablet.reboot();
    expect(tablet.loaded).toMatchObject([{ proxy, staticIp, metered: true, mac: 'factory' }]);
    await rewrite(tablet, /.*ProxyExclusionList.*/, '');
    expect(names(tablet)).toEqual([]);
  });

  test('Android 7 rereads ipconfig.txt and its history when the supplicant starts, if it may', async () => {
    const tablet = await add({ inRange: RIGHT });
    tablet.addNetwork({ name: 'wpa2', password: 'example-pass' });
    tablet.setOptions('wpa2', { proxy, staticIp, bssid: '02:00:00:00:00:09' });
    const restart = async (command: string) => {
      await asRoot(tablet, airplane(true));
      await asRoot(tablet, `${command}; ${airplane(false)}`);
    };
    expect(await asRoot(tablet, 'od -An -v -tx1 -w999 /data/misc/wifi/ipconfig.txt')).toContain(
      '69 64 3c a4 a3 bb',
    );
    await restart(
      `sed -i /bssid=.*9$/d ${tablet.storePath}; chown 1000:1010 ${tablet.storePath}; chmod 660 ${tablet.storePath}`,
    );
    expect(tablet.readStore().toString()).toContain('bssid=');
    expect(tablet.loaded).toMatchObject([
      { bssid: undefined, status: { everConnected: true } },
      { proxy, staticIp, bssid: '02:00:00:00:00:09' },
    ]);
    await restart('chown 0:0 /data/misc/wifi/*.txt');
    expect(tablet.loaded[1]).toMatchObject({ bssid: undefined });
    expect(tablet.loaded[1]?.proxy).toBeUndefined();
  });
});

describe('cmd wifi', () => {
  test.each([
    [30, true],
    [33, false],
    [35, true],
  ])('on API %i the shell user may add: %s', async (api, allowed) => {
    const tablet = await add({ api, root: 'none' });
    const { stdout, code } = await tablet.shell('cmd wifi help');
    expect([stdout.includes('add-network'), code]).toEqual([allowed, 255]);
    await push(
      tablet,
      '/data/local/tmp/changes',
      `cmd wifi add-network '-m /data' wpa2 '-d it'\\''s long'\n`,
    );
    await request(tablet, 'exec:. /data/local/tmp/changes');
    expect(tablet.holds('-m /data', "-d it's long")).toBe(allowed);
  });

  test('resets options to its defaults, keeps a BSSID, and exits with 0 on failure', async () => {
    const tablet = await add({ api: 33, inRange: RIGHT });
    tablet.setOptions('Home', { metered: true, bssid: '02:00:00:00:00:09' });
    const cmd = (words: string) => asRoot(tablet, `cmd wifi ${words}; echo $?`);
    expect(await cmd('add-network Home wpa2 short')).toBe('Save failed\n0\n');
    expect(await cmd('add-network Home wpa2 long-enough -mh')).toMatch(
      /No argument expected.*\n255/,
    );
    expect(await cmd('add-network Home wpa3 long-enough')).toBe('Save successful\n0\n');
    expect(tablet.loaded).toMatchObject([
      {
        security: 'wpa2',
        secret: 'long-enough',
        mac: 'random',
        metered: undefined,
        bssid: '02:00:00:00:00:09',
        status: { everConnected: false },
      },
    ]);
    await cmd('add-network Home open -h -r none');
    expect(await cmd('forget-network 0; cmd wifi forget-network 0')).toBe(
      'Forget successful\nForget failed\n0\n',
    );
    expect(await cmd('list-networks')).toMatch(/type\n1 +Home +open\n1 +Home +owe\^\n0\n$/);
    expect(tablet.loaded).toMatchObject([{ hidden: true, mac: 'factory' }]);
  });

  test('says nothing from 15, and its change is lost if the framework stops before the save', async () => {
    const tablet = await add({ api: 35, saveDelayMs: Infinity });
    expect(await asRoot(tablet, 'cmd wifi add-network New open')).toBe('');
    expect([names(tablet), tablet.readStore().includes('New')]).toEqual([['Home', 'New'], false]);
    await asRoot(tablet, 'stop; start');
    expect(names(tablet)).toEqual(['Home']);
  });
});

test('the interface shows a random MAC address from Android 10, and not to the shell user from 11', async () => {
  const [old, recent] = [await add({ battery: 42 }), await add({ api: 33 })];
  const read = 'cat /sys/class/net/wlan0/address /sys/class/power_supply/battery/capacity';
  expect((await old.shell(read)).stdout).toBe(`${old.mac}\n42\n`);
  expect((await recent.shell(read)).stderr).toMatch(/Permission denied.*Permission denied/s);
  expect(await asRoot(recent, read)).not.toContain(recent.mac);
  expect(await dump(recent)).toContain(`wifi_sta_factory_mac_address=${recent.mac}`);
  expect((await recent.shell('dumpsys battery')).stdout).toContain('  level: 80\n');
});

test('keys wake the screen, unless the build refuses them and still exits with 0', async () => {
  const tablet = await add();
  expect((await tablet.shell('input keyevent 224 224; dumpsys power')).stdout).toContain('=Awake');
  tablet.faults.refusesInput = true;
  expect([(await tablet.shell('input keyevent 223')).code, tablet.screen]).toEqual([0, ['on']]);
});

describe('an EAP entry in the XML store', () => {
  const asEap = (tablet: VirtualTablet, ca: string, pmf = false) =>
    tablet.replaceStore(
      tablet
        .readStore()
        .toString()
        .replace('WPA_PSK', 'WPA_EAP')
        .replace('>02<', '>0c<')
        .replace('"RequirePMF" value="false"', `"RequirePMF" value="${pmf}"`)
        .replace(/<SecurityParamsList>.*<\/SecurityParamsList>/s, '')
        .replace(
          '</Network>',
          `<WifiEnterpriseConfiguration><string name="CaCert">${ca}</string></WifiEnterpriseConfiguration></Network>`,
        ),
    );

  test.each([
    [false, '/data/vendor/wifi/wpa', true],
    [false, '/data/misc/wifi', false],
    [true, '/data/misc/wifi', true],
    [true, '/data/vendor/wifi/wpa', false],
  ])('on Android 9 (upgraded: %s) may have its CA in %s: %s', async (upgraded, folder, joins) => {
    const tablet = await add({ api: 28, upgraded });
    await asEap(tablet, `${folder}/ca.pem`);
    await asRoot(tablet, `echo BEGIN CERTIFICATE >${folder}/ca.pem; chmod 644 ${folder}/ca.pem`);
    expect([names(tablet), tablet.wouldJoin('Home')]).toEqual([['Home'], joins]);
  });

  test.each([
    [30, false, [false]],
    [30, true, [true]],
    [31, false, [true]],
    [31, true, []],
  ])('on API %i, keyed WPA_EAP with PMF %s, joins WPA3-Enterprise: %j', async (api, pmf, joins) => {
    const tablet = await add({ api });
    await asEap(tablet, '', pmf);
    tablet.inRange = { Home: { security: 'wpa3-eap' } };
    expect(names(tablet).map((name) => tablet.wouldJoin(name))).toEqual(joins);
  });
});
