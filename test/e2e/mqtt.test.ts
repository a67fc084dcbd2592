import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { lacks } from '../support/peers.js';
import { boresight, freePort, start, until } from '../support/program.js';
import { stateOf, workspace } from './api-support.js';

const point = (id, azDeg) =>
  JSON.stringify({ type: 'point', id, antenna: 'dish', azDeg, elDeg: 35 });

function clients(space, port) {
  const broker = ['-h', '127.0.0.1', '-p', String(port), '-q', '1'];
  const { output } = space.keep(
    start('mosquitto_sub', [...broker, '-v', '-t', 'boresight/bench/#']),
  );
  const on = (name) =>
    [...output.stdout.matchAll(new RegExp(`^boresight/bench/${name} (.*)\n`, 'gm'))].map(
      (match) => match[1],
    );
  return {
    on,
    publish: (payload, ...flags) =>
      start('mosquitto_pub', [...broker, '-t', 'boresight/bench/command', '-m', payload, ...flags])
        .exited,
    result: (id) =>
      until(`the result of ${id}`, () =>
        on('result')
          .map(JSON.parse)
          .find((result) => result.id === id),
      ),
    dish: () => JSON.parse(on('antenna/dish').at(-1)),
  };
}

describe
  .skipIf(lacks('mosquitto', 'mosquitto_pub', 'mosquitto_sub', 'openssl'))
  .concurrent('MQTT', () => {
    test('through Mosquitto: commands, state, retained commands and the last will', async ({
      expect,
      onTestFinished,
    }) => {
      const space = workspace(onTestFinished);
      const port = await freePort();
      await space.mosquitto(port);
      const { on, publish, result, dish } = clients(space, port);
      await publish(point('before', 100), '-r');
      await until('the subscriber', () => on('command').length);

      const station = await space.configure({
        ...(await space.plant()),
        mqtt: { url: `mqtt://127.0.0.1:${port}` },
      });
      const daemon = await space.run(station);
      expect((await result('before')).error.code).toBe('expired');
      const startAzDeg = await until('a position', () => dish().azDeg);
      await publish(point('during', 100), '-r');
      expect((await result('during')).error.code).toBe('expired');
      expect((await stateOf(station)).antennas.dish).toMatchObject({
        phase: 'idle',
        azDeg: startAzDeg,
      });

      await publish(point('live', startAzDeg + 10));
      expect(await result('live')).toEqual({ id: 'live', ok: true });
      await until('the move', () => Math.abs(dish().azDeg - startAzDeg - 10) < 0.3);

      await daemon.stop('SIGKILL');
      await until('the will', () => on('status').length === 2);
      expect(on('status')).toEqual(['online', 'offline']);
    });

    test("Mosquitto's clients command the embedded broker", async ({ expect, onTestFinished }) => {
      const space = workspace(onTestFinished);
      const port = await freePort();
      const daemon = await space.run(
        await space.configure({ ...(await space.plant()), mqtt: { port } }),
      );
      const { on, publish, result, dish } = clients(space, port);
      await until('a position', () => dish().azDeg);
      await publish(point('live', 175));
      expect((await result('live')).ok).toBe(true);
      await until('the move', () => Math.abs(dish().azDeg - 175) < 0.3);
      expect((await daemon.stop()).status).toBe(0);
      await until('the farewell', () => on('status').at(-1) === 'offline');
    });

    test('joins a broker that wants TLS and a password, and never shows the password', async ({
      expect,
      onTestFinished,
    }) => {
      const space = workspace(onTestFinished);
      const port = await freePort();
      const { cert, key } = space.certificate('IP:127.0.0.1');
      const passwords = join(space.folder.path, 'passwords');
      execFileSync('mosquitto_passwd', ['-c', '-b', passwords, 'site', 'hunter2']);
      await space.mosquitto(port, `certfile ${cert}\nkeyfile ${key}\npassword_file ${passwords}`);
      const mqtt = {
        url: `mqtts://127.0.0.1:${port}`,
        username: 'site',
        passwordFile: 'secret',
        tls: { ca: cert },
      };
      const station = await space.configure({
        station: { id: 'a', latitudeDeg: 0, longitudeDeg: 0 },
        mqtt,
      });

      space.folder.write('secret', 'hunter3\n');
      const refused = await space.run(station);
      const alarm = await until('the alarm', async () =>
        (await stateOf(station)).alarms.find(({ id }) => id === 'station.broker-offline'),
      );
      expect(alarm.message).toContain('Not authorized');
      await refused.stop();

      space.folder.write('secret', 'hunter2\r\n');
      const joined = await space.run(station);
      await until('online', async () =>
        (await boresight('fleet', '-c', station.file)).stdout.match(/^a +online/m),
      );
      expect(JSON.stringify([refused.output, joined.output, await stateOf(station)])).not.toContain(
        'hunter',
      );
    });
  });
