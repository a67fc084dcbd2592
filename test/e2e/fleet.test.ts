import { expect, test } from 'vitest';
import { lacks } from '../support/peers.js';
import { boresight, freePort, until } from '../support/program.js';
import { stateOf, workspace } from './api-support.js';

test.skipIf(lacks('mosquitto'))(
  'ten daemons come back through a broker restart',
  async ({ onTestFinished }) => {
    const space = workspace(onTestFinished);
    const port = await freePort();
    const url = `mqtt://127.0.0.1:${port}`;
    const broker = await space.mosquitto(port);
    const stations = [];
    const daemons = [];
    for (let n = 0; n < 10; n++) {
      const station = { id: `site${n}`, latitudeDeg: n, longitudeDeg: 0 };
      const devices =
        n === 3 ? { beacon: { driver: 'level-line', port: `${space.folder.path}/absent` } } : {};
      stations.push(await space.configure({ station, devices, mqtt: { url } }));
      daemons.push(await space.run(stations[n]));
    }
    const fleetWith = (online) =>
      until(
        `${online} online`,
        async () => {
          const fleet = JSON.parse((await boresight('fleet', '--url', url, '--json')).stdout);
          return fleet.filter(({ status }) => status === 'online').length === online && fleet;
        },
        60_000,
      );
    const active = ({ alarms }) => alarms.filter((alarm) => alarm.active).map(({ id }) => id);
    await fleetWith(10);

    await broker.stop('SIGKILL');
    for (const station of stations) {
      await until('the alarm', async () =>
        active(await stateOf(station)).includes('station.broker-offline'),
      );
    }
    expect(await boresight('fleet', '--url', url)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing listens'),
    });

    await space.mosquitto(port);
    const fleet = await fleetWith(10);
    expect(fleet.flatMap(active)).not.toContain('station.broker-offline');
    expect(fleet[3].devices.beacon.online).toBe(false);

    await daemons[7].stop('SIGKILL');
    await fleetWith(9);
    const { stdout } = await boresight('fleet', '--url', url);
    expect(stdout).toMatch(/^site7 +offline/m);
    expect(stdout).toMatch(/^site3 +beacon\.offline/m);
  },
);
