import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, it } from 'vitest';
import { freePort, until } from '../support/program.js';
import { startStation } from './rf-support.js';

const LIMIT_DEG = 0.5;
const SINGLE = { standby: null, switch: null, maxPointingErrorDeg: LIMIT_DEG };

describe.concurrent('the RF chain in real time', () => {
  const minimal = {
    devices: { 'hpa-b': null, io: null },
    chains: { uplink: { ...SINGLE, permit: null } },
    site: null,
  };

  it('has RF off within 250 ms of the dish passing its limit, at 38,400 baud', async ({
    expect,
    onTestFinished,
  }) => {
    const { bench, daemon, truth, chain, command, transmit } = await startStation(
      onTestFinished,
      minimal,
    );
    const { az } = bench.plant.antenna('dish').axes;
    const delaysMs = [];
    for (let trial = 0; trial < 12 && delaysMs.length < 5; trial++) {
      const rateDegS = trial % 2 ? -1.5 : 1.5;
      await transmit();
      await pause(500);
      const fromDeg = az.trueDeg();
      let offDeg;
      const forget = truth.changed.add(() => (offDeg ??= az.trueDeg()));
      const end = bench.inject({ type: 'runaway', axis: 'azimuth', rateDegS });
      await until('the mute', () => offDeg);
      end();
      forget();
      // The dish runs at a steady rate, so how far it got tells the time with no timer's error.
      const limitDeg = LIMIT_DEG / Math.cos((34 * Math.PI) / 180);
      const delayMs = (1000 * (Math.abs(offDeg - fromDeg) - limitDeg)) / Math.abs(rateDegS);
      // A stall of the machine mutes too, for stale feedback, which is not what is measured.
      if ((await chain()).inhibits.includes('pointing-error')) delaysMs.push(delayMs);
      await command({ type: 'transmit', chain: 'uplink', on: false });
      await command({ type: 'reset', antenna: 'dish' });
    }
    // The median, since a busy machine may stall either process in any one trial.
    const medianMs = delaysMs.toSorted((a, b) => a - b)[2];
    expect(medianMs, `delays: ${delaysMs}`).toBeGreaterThan(0);
    expect(medianMs, `delays: ${delaysMs}`).toBeLessThan(250);
    await transmit();
    expect(await daemon.stop()).toMatchObject({ status: 0 });
    expect(truth.radiating).toBe(false);
  });

  it('leaves no RF on when the daemon is killed', async ({ expect, onTestFinished }) => {
    const station = { devices: { 'hpa-b': null }, chains: { uplink: SINGLE } };
    const { daemon, truth, transmit } = await startStation(onTestFinished, station);
    await transmit();
    await pause(3000);
    expect(truth.radiating).toBe(true);
    await daemon.stop('SIGKILL');
    await until('the permit to run out', () => !truth.radiating, 10_000);
  });

  it('tells a modem when it may transmit', async ({ expect, onTestFinished }) => {
    const port = await freePort();
    const station = { ...minimal, antennas: { dish: { openamip: { port } } } };
    const { command, chain } = await startStation(onTestFinished, station);
    await until('no inhibit', async () => (await chain()).inhibits.length === 0);
    const modem = await until('the port', async () => {
      const socket = connect(port, '127.0.0.1');
      await once(socket, 'connect');
      return socket;
    });
    onTestFinished(() => void modem.destroy());
    let heard = '';
    modem.on('data', (bytes) => (heard += bytes)).on('error', () => {});
    modem.write('S 19.2 0 0\r\nF\r\n');
    await until('permission', () => heard.endsWith('s 1 1\n'));
    await command({ type: 'stop', antenna: 'dish' });
    await until('its end', () => heard.endsWith('s 1 0\n'));
    expect(heard).toMatch(/^s 1 0\ns 1 1\n/);
  });
});
