import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { lineOf } from '../../drivers/driver.js';
import { ModbusClient } from '../../drivers/modbus/client.js';
import { modbus } from '../../drivers/modbus/device.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { Bus } from '../../drivers/transport/bus.js';
import { transportFor } from '../../drivers/transport/index.js';
import { servoEmulator } from '../../hil/emulators/modbus/servo.js';
import { modbusDevice } from '../../hil/emulators/modbus/device.js';
import { Signals } from '../../hil/plant/signals.js';
import { systemClock as clock } from '../../src/core/clock.js';
import { silentLog } from '../../src/core/log.js';
import { idealMount } from '../drivers/modbus/plant.js';
import { lacks, skipWithout } from '../support/peers.js';
import { freePort, scratchFolder, start, until } from '../support/program.js';

const PYTHON = '/usr/bin/python3';
const folder = scratchFolder();
afterAll(() => folder.remove());

const lacksPymodbus = () =>
  spawnSync(PYTHON, ['-c', 'import pymodbus.server']).status !== 0 &&
  skipWithout('python3-pymodbus');

const pty = (path) => `pty,raw,echo=0,link=${path}`;

async function socat(from, to, onTestFinished) {
  const bridge = start('socat', [pty(from), to]);
  onTestFinished(() => bridge.stop());
  await until('the pseudo-terminal', () => existsSync(from));
}

describe.skipIf(lacks('socat') || lacksPymodbus())('our client against pymodbus', () => {
  it.for(['rtu', 'tcp', 'rtu-over-tcp'])(
    'reads and writes in %s',
    async (kind, { onTestFinished }) => {
      let theirs = String(await freePort());
      let ours = `tcp://127.0.0.1:${theirs}`;
      if (kind === 'rtu') {
        [ours, theirs] = ['ours', 'theirs'].map((name) => join(folder.path, name));
        await socat(ours, pty(theirs), onTestFinished);
        await until('its other end', () => existsSync(theirs));
      }
      const server = start(PYTHON, ['test/fixtures/pymodbus-server.py', kind, theirs]);
      onTestFinished(() => server.stop());

      const framing = kind === 'tcp' ? 'tcp' : 'rtu';
      const options = { address: 1, framing, timeoutMs: 2000, profile: 'example-ups' };
      const bus = new Bus(transportFor(ours, lineOf(modbus)), clock);
      const device = new RunningDevice({
        id: 'ups',
        definition: modbus,
        options,
        bus,
        clock,
        log: silentLog,
        baseDir: '.',
      });
      onTestFinished(() => bus.stop());
      device.start();
      bus.start();
      try {
        await until('every point', () => !Object.values(device.values).includes(null), 60_000);
        await device.set('lowBatteryPct', 35);
        await device.set('beeper', true);
        expect(device.values).toEqual({
          ...{
            mainsV: 229.7,
            loadW: 812.5,
            onBattery: true,
            charger: 'boost',
            fault: 'battery worn',
          },
          ...{ lowBatteryPct: 35, beeper: true },
        });
      } finally {
        await device.stop();
      }

      const client = new ModbusClient(bus, options);
      await client.writeRegisters(2, [0xfedc, 0x0102]);
      expect((await client.read('holding', 2, 2)).toString('hex')).toBe('fedc0102');
      expect((await client.read('discrete', 0, 10)).toString('hex')).toBe('0502');
      await expect(client.read('holding', 500, 1)).rejects.toThrow(/Illegal data address/);
    },
  );
});

describe.skipIf(lacks('mbpoll', 'socat')).each(['rtu', 'tcp'])('mbpoll in %s', (framing) => {
  /** Serves an emulator, and gives a function that runs mbpoll against it once. */
  async function serve(name, create, context, onTestFinished) {
    let socket;
    const emulator = create({
      clock,
      baseDir: '.',
      ...context,
      options: { framing, ...context.options },
      send: (bytes) => socket.write(bytes),
    });
    const server = createServer((client) => {
      socket = client.on('data', (bytes) => emulator.receive(bytes)).on('error', () => {});
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void (emulator.stop(), server.close()));
    await once(server, 'listening');
    const { port } = server.address();
    const path = join(folder.path, name);
    if (framing === 'rtu') await socat(path, `tcp:127.0.0.1:${port}`, onTestFinished);
    const where = framing === 'rtu' ? ['-P', 'none', path] : ['-p', String(port), '127.0.0.1'];
    return async (flags, ...values) => {
      const args = [
        '-m',
        framing,
        '-0',
        '-1',
        '-o',
        '10',
        ...flags.split(' '),
        ...where,
        '--',
        ...values.map(String),
      ];
      const { stdout, stderr } = await start('mbpoll', args).exited;
      return (
        stderr.trim() ||
        [...stdout.matchAll(/^\[\d+\]:\s+(\S+)/gm)].map(([, value]) => Number(value))
      );
    };
  }

  it('drives our servo emulator by the published map', async ({ onTestFinished }) => {
    const context = { signals: new Signals(), mount: () => idealMount(clock) };
    const mbpoll = await serve('servo', servoEmulator.create, context, onTestFinished);
    expect(await mbpoll('-t 3:int -B -r 0 -c 2')).toEqual([18_000_000, 3_000_000]);
    expect(await mbpoll('-t 4:int -B -r 2', -1_234_567, 4_500_000)).toEqual([]);
    expect(await mbpoll('-t 4 -r 0', 1)).toEqual([]);
    expect(await mbpoll('-t 3:int -B -r 0 -c 2')).toEqual([-1_234_567, 4_500_000]);
    expect(await mbpoll('-t 3 -r 50')).toMatch(/Illegal data address/);
  });

  it('reads and writes the bits of our I/O emulator', async ({ onTestFinished }) => {
    const signals = new Signals();
    signals.declare({ input2: true });
    const mbpoll = await serve(
      'io',
      modbusDevice,
      { signals, options: { profile: 'waveshare-io' } },
      onTestFinished,
    );
    expect(await mbpoll('-t 1 -r 0 -c 3')).toEqual([0, 1, 0]);
    await mbpoll('-t 0 -r 0', 1, 0, 1);
    await mbpoll('-t 0 -r 3', 1);
    expect(await mbpoll('-t 0 -r 0 -c 5')).toEqual([1, 0, 1, 1, 0]);
    expect(signals.get('relay3')).toBe(true);
  });
});
