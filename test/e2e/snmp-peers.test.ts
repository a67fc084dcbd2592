import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, scratchFolder, startBoresight, until } from '../support/program.js';
import { freeUdpPort, netSnmpIn, runStation } from '../support/snmp-peers.js';

const ENV = {
  READ: 'secret-read',
  WRITE: 'secret-write',
  AUTH: 'secret-auth',
  PRIVACY: 'secret-privacy',
};
const env = { ...process.env, ...ENV };
const USER = {
  user: 'anna',
  auth: 'sha256',
  authPasswordEnv: 'AUTH',
  privacyPasswordEnv: 'PRIVACY',
};
const V3 = [
  '-v3',
  '-u',
  'anna',
  '-l',
  'authPriv',
  '-a',
  'SHA-256',
  '-A',
  ENV.AUTH,
  '-x',
  'AES',
  '-X',
  ENV.PRIVACY,
];
const CREATE_USER = `createUser anna SHA-256 ${ENV.AUTH} AES ${ENV.PRIVACY}`;
const BASE = '1.3.6.1.4.1.32473';

function workplace() {
  const folder = scratchFolder();
  const running = [];
  onTestFinished(async () => {
    await Promise.all(running.map((program) => program.stop()));
    folder.remove();
  });
  const keep = (program) => (running.push(program), program);
  const startTool = netSnmpIn(folder);
  const tool = (...words) => startTool(...words).exited;
  const serve = (name, lines, ...flags) => {
    const config = folder.write(`${name}-test.conf`, lines.join('\n'));
    return keep(startTool(name, '-f', '-Lo', '-C', '-c', config, ...flags));
  };
  return { folder, keep, tool, serve };
}

describe.skipIf(lacks('snmpd', 'snmptrapd', 'snmpwalk', 'smilint'))(
  "with Net-SNMP's programs",
  () => {
    test('snmpd is polled, set, walked and verified, and taken back after a restart', async () => {
      const { folder, keep, tool, serve } = workplace();
      const [address, trapPort] = [`127.0.0.1:${await freeUdpPort()}`, await freeUdpPort()];
      const lines = [
        `rocommunity ${ENV.READ} 127.0.0.1`,
        `rwcommunity ${ENV.WRITE} 127.0.0.1`,
        CREATE_USER,
        'rwuser anna priv',
        `override -rw .${BASE}.1.0 integer 215`,
        `override .${BASE}.2.0 octet_str "rack 1"`,
      ];
      const startAgent = () => serve('snmpd', lines, '-I', '-smux', `udp:${address}`);
      const agent = startAgent();
      const read = async () =>
        (await tool('snmpget', '-v2c', '-c', ENV.READ, '-Oqv', address, `${BASE}.1.0`)).stdout;
      await until('snmpd', async () => (await read()) === '215\n');
      const limitC = { oid: `${BASE}.1.0`, scale: 0.1, access: 'read-write', min: -40, max: 60 };
      const points = {
        limitC,
        asGauge: { ...limitC, syntax: 'gauge', min: 0 },
        name: { oid: `${BASE}.2.0`, type: 'text' },
        missing: { oid: `${BASE}.3.0` },
      };
      folder.write('rack.yaml', JSON.stringify({ points }));
      const unit = {
        driver: 'snmp',
        port: `udp://${address}`,
        profile: './rack.yaml',
        timeoutMs: 3000,
      };
      const communities = { communityEnv: 'READ', writeCommunityEnv: 'WRITE' };
      const devices = {
        v1: { ...unit, ...communities, version: 1 },
        v2: { ...unit, ...communities },
        v3: { ...unit, ...USER },
        slow: { ...unit, communityEnv: 'READ', pollMs: 3_600_000 },
        stranger: { ...unit, communityEnv: 'AUTH', timeoutMs: 200 },
        forgetful: { ...unit, ...USER, authPasswordEnv: 'READ', timeoutMs: 1000 },
      };
      const daemon = keep(
        await runStation(folder, { devices, snmpTraps: { port: trapPort } }, ENV),
      );
      const api = client(daemon);
      const shows = (id, wanted) =>
        until(id, async () => {
          expect((await api.get('state')).devices[id]).toMatchObject(wanted);
          return true;
        });
      const set = (device, point, value) => api.send({ type: 'set', device, point, value });

      await shows('slow', { limitC: 21.5 });
      for (const [index, id] of ['v1', 'v2', 'v3'].entries()) {
        await shows(id, {
          name: 'rack 1',
          missing: null,
          unread: expect.stringContaining(`${BASE}.3.0`),
        });
        expect(await set(id, 'limitC', -12.3 - index)).toEqual({ ok: true });
        expect(await read()).toBe(`${-123 - 10 * index}\n`);
        expect((await set(id, 'asGauge', 5)).error.message).toContain('syntax: integer');
      }
      expect((await set('slow', 'limitC', 5)).error.message).toContain('writeCommunityEnv');
      await shows('stranger', { online: false, problem: expect.stringContaining('community') });
      await shows('forgetful', {
        online: false,
        problem: expect.stringContaining('check auth and'),
      });

      await shows('slow', { limitC: 21.5 });
      const inform = ['-v2c', '-c', 'any', '-Ci', `127.0.0.1:${trapPort}`, '0', `${BASE}.0.1`];
      expect((await tool('snmptrap', ...inform)).status).toBe(0);
      await shows('slow', { limitC: -14.3 });

      const run = (...words) => startBoresight(words, { env }).exited;
      const draft = await run('snmp', 'walk', unit.port, BASE, '--community-env', 'READ');
      expect(draft.stdout).toContain(`p2_0: { oid: ${BASE}.2.0, type: text } # string "rack 1"`);
      const verified = await run('verify', '-c', daemon.config, 'v2', '--json');
      expect(JSON.parse(verified.stdout)).toMatchObject({ passed: true, traffic: [] });

      await agent.stop();
      await shows('v3', { online: false, limitC: null });
      startAgent();
      await shows('v3', { online: true, limitC: 21.5 });
      const seen = [
        await api.get('state'),
        await api.get('journal'),
        daemon.output,
        draft,
        verified,
      ];
      expect(JSON.stringify(seen)).not.toContain('secret-');
    });

    test('snmpwalk reads our agent through its MIB, and snmptrapd hears its alarms', async () => {
      const { folder, keep, tool, serve } = workplace();
      const [port, trapPort, devicePort] = [
        await freeUdpPort(),
        await freeUdpPort(),
        await freeUdpPort(),
      ];
      const mib = folder.write(
        'BORESIGHT-MIB.txt',
        (await boresight('snmp', 'mib', '--enterprise', '32473.7')).stdout,
      );
      const lines = [`authCommunity log ${ENV.READ}`, CREATE_USER, 'authUser log anna priv'];
      const manager = serve(
        'snmptrapd',
        lines,
        '-n',
        '-m',
        mib,
        '-F',
        '%P|%v\n',
        `udp:127.0.0.1:${trapPort}`,
      );
      await until('snmptrapd', () => manager.output.stdout.includes('NET-SNMP version'));
      const to = { host: '127.0.0.1', port: trapPort };
      const traps = [to, { ...to, inform: true }, { ...to, ...USER }];
      const ups = {
        driver: 'snmp',
        port: `udp://127.0.0.1:${devicePort}`,
        profile: 'ups-rfc1628',
        pollMs: 200,
        timeoutMs: 500,
      };
      const snmp = { port, communityEnv: 'READ', ...USER, enterprise: '32473.7', traps };
      keep(await runStation(folder, { devices: { ups }, snmp }, ENV));
      const heard = (event) =>
        until(event, () => {
          const about = manager.output.stdout
            .split('\n')
            .filter(
              (line) =>
                line.includes(event) &&
                line.includes("bsAlarmName.'ups.offline' = STRING: ups.offline"),
            );
          const kinds = new Set(about.map((line) => /^\w+, SNMP \w+/.exec(line)[0]));
          return kinds.size === 3;
        });
      await heard('bsAlarmRaised');

      const agent = `127.0.0.1:${port}`;
      const walks = [
        ['snmpwalk', '-v1', '-c', ENV.READ],
        ['snmpwalk', '-v2c', '-c', ENV.READ],
        ['snmpbulkwalk', '-v2c', '-c', ENV.READ],
        ['snmpbulkwalk', ...V3],
      ];
      for (const words of walks) {
        const { status, stdout } = await tool(...words, '-m', mib, agent, 'boresightMIB');
        expect(status).toBe(0);
        expect(stdout).toContain('bsStationName.0 = STRING: roof');
        expect(stdout).toContain("bsDeviceOnline.'ups' = INTEGER: false(2)");
        expect(stdout).toContain("bsAlarmSeverity.'ups.offline' = INTEGER: major(4)");
        expect(stdout).toContain(`bsReadingUnit."ups".'chargePct' = STRING: %`);
        expect(stdout).not.toMatch(/Wrong Type/);
      }
      const name = `${BASE}.7.1.1.1.0`;
      expect((await tool('snmpset', ...V3, agent, name, 's', 'x')).stderr).toContain('notWritable');
      const stranger = await tool('snmpget', '-v2c', '-c', 'public', '-r0', agent, name);
      expect(stranger.stderr).toContain('Timeout');

      const station = { station: { id: 'b', latitudeDeg: 0, longitudeDeg: 0 }, devices: { ups } };
      const scenario = folder.write('ups.yaml', JSON.stringify({ station }));
      keep(startBoresight(['hil', scenario, '--serve', `ups=${ups.port}`]));
      await heard('bsAlarmCleared');
    });

    test('smilint has nothing to say of the MIB, and would say it of a wrong one', async () => {
      const { folder, tool } = workplace();
      const shipped = packagePath('config/BORESIGHT-MIB.txt');
      const own = folder.write(
        'own.txt',
        (await boresight('snmp', 'mib', '--enterprise', '32473')).stdout,
      );
      const wrong = folder.write(
        'wrong.txt',
        readFileSync(shipped, 'utf8').replace('SYNTAX Gauge32', 'SYNTAX Gauge'),
      );
      const lint = async (file) => (await tool('smilint', '-l', '6', file)).stderr;
      expect([await lint(shipped), await lint(own)]).toEqual(['', '']);
      expect(await lint(wrong)).toContain('Gauge');
    });
  },
);
