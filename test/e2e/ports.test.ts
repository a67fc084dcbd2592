import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync, unlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { openEndpoint, PTY } from '../../hil/bench/endpoint.js';
import { systemClock } from '../../src/core/clock.js';
import { emulate } from '../drivers/rotator/bench.js';
import { client } from '../support/daemon.js';
import { until } from '../support/program.js';
import { workspace } from './api-support.js';

const POINT = { type: 'point', antenna: 'dish', azDeg: 300, elDeg: 30 };
const STOP = { type: 'stop', antenna: 'dish' };

/** An emulator on a pseudo-terminal. `passes` decides which requests reach it. */
async function onPty(driver, onTestFinished) {
  const endpoint = await openEndpoint(PTY);
  const unit = emulate(driver, systemClock, (bytes) => endpoint.write(bytes));
  const line = { ...unit, port: endpoint.address, passes: () => true };
  endpoint.data.add((bytes) => line.passes(String(bytes)) && unit.emulator.receive(bytes));
  onTestFinished(() => (unit.stop(), endpoint.close()));
  return line;
}

/** An emulator behind a serial server that can forget its connection without closing it. */
async function onSerialServer(driver, onTestFinished) {
  const sockets = [];
  let served;
  const unit = emulate(driver, systemClock, (bytes) => served?.write(bytes));
  const server = createServer({ noDelay: true }, (socket) => {
    served = socket;
    sockets.push(socket);
    socket.on('data', (bytes) => socket === served && unit.emulator.receive(bytes));
    socket.on('error', () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    unit.stop();
    sockets.forEach((socket) => socket.destroy());
    server.close();
  });
  const port = `tcp://127.0.0.1:${server.address().port}`;
  return { ...unit, port, forget: () => (served = undefined) };
}

async function daemonOn(space, port, { id = 'first', devices = {}, ...more } = {}) {
  const station = await space.configure({
    version: 1,
    station: { id, latitudeDeg: 48, longitudeDeg: 21 },
    mqtt: false,
    devices: { rotor: { driver: 'gs232b', port }, ...devices },
    antennas: { dish: { rotator: 'rotor', beamwidthDeg: 10 } },
    ...more,
  });
  return { daemon: await space.run(station), api: client(station) };
}

async function slew(api, rotor) {
  await api.dish((dish) => dish.azDeg !== null);
  await until(
    'a move',
    async () => (await api.send(POINT)).ok && rotor.mount.az.motorRateDegS() > 0,
  );
}

async function msUntil(what, holds) {
  const startMs = performance.now();
  await until(what, holds);
  return performance.now() - startMs;
}

function loseNextStop(rotor) {
  let lost = 0;
  rotor.passes = (text) => !text.includes('S\r') || lost++ > 0;
}

// A busy machine can miss a limit by itself, so a case is given further tries.
describe('the daemon on real ports', { retry: 2 }, () => {
  test('is at rest within 1 s when noise takes its stop', async ({ onTestFinished }) => {
    const rotor = await onPty('gs232b', onTestFinished);
    const { api } = await daemonOn(workspace(onTestFinished), rotor.port);
    await slew(api, rotor);
    loseNextStop(rotor);
    await api.send(STOP);
    expect(await msUntil('rest', () => rotor.mount.az.motorRateDegS() === 0)).toBeLessThan(1000);
  });

  test('repeats a lost stop before it ends on SIGTERM', async ({ onTestFinished }) => {
    const rotor = await onPty('gs232b', onTestFinished);
    const { api, daemon } = await daemonOn(workspace(onTestFinished), rotor.port);
    await slew(api, rotor);
    let firstAtMs;
    rotor.passes = (text) => {
      if (!text.includes('S\r')) return true;
      firstAtMs ??= performance.now();
      return performance.now() - firstAtMs > 150;
    };
    expect((await daemon.stop()).status).toBe(0);
    await until('rest', () => rotor.mount.az.motorRateDegS() === 0, 1000);
  });

  test('stops and mutes within 2 s over half-open connections', async ({ onTestFinished }) => {
    const rotor = await onSerialServer('gs232b', onTestFinished);
    const hpa = await onSerialServer('comtech', onTestFinished);
    const { api } = await daemonOn(workspace(onTestFinished), rotor.port, {
      devices: { hpa: { driver: 'comtech', port: hpa.port } },
      chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
    });
    await api.dish((dish) => dish.azDeg !== null);
    const transmit = (on) => api.send({ type: 'transmit', chain: 'uplink', on });
    await until('a carrier', async () => (await transmit(true)).ok);
    await until('RF', () => hpa.signals.get('radiating'));
    hpa.forget();
    const muted = transmit(false);
    expect(await msUntil('a mute', () => !hpa.signals.get('radiating'))).toBeLessThan(2000);
    await muted;

    await slew(api, rotor);
    rotor.forget();
    await api.send(STOP);
    expect(await msUntil('rest', () => rotor.mount.az.motorRateDegS() === 0)).toBeLessThan(2000);
  });

  test('keeps a silent port from a second daemon, and does not hang up', async ({
    onTestFinished,
  }) => {
    const space = workspace(onTestFinished);
    const rotor = await onPty('gs232b', onTestFinished);
    const first = await daemonOn(space, rotor.port);
    await first.api.dish((dish) => dish.azDeg !== null);
    const second = await daemonOn(space, rotor.port, { id: 'second' });
    rotor.passes = () => false;
    await first.api.alarm('rotor.offline');
    await pause(8000);
    rotor.passes = () => true;
    await first.api.dish((dish) => dish.azDeg !== null);
    expect((await second.api.alarm('rotor.offline')).message).toMatch(/another program/);
    await second.api.send(POINT);
    await pause(1000);
    expect(rotor.mount.az.trueDeg()).toBe(100);
    expect(String(execFileSync('stty', ['-a', '-F', rotor.port]))).toContain('-hupcl');
  });

  test('lets go of a silent port whose path now leads to another', async ({ onTestFinished }) => {
    const space = workspace(onTestFinished);
    const [old, fresh] = [
      await onPty('gs232b', onTestFinished),
      await onPty('gs232b', onTestFinished),
    ];
    const path = join(space.folder.path, 'ttyUSB0');
    symlinkSync(old.port, path);
    const { api } = await daemonOn(space, path);
    await api.dish((dish) => dish.azDeg !== null);
    old.passes = () => false;
    unlinkSync(path);
    symlinkSync(fresh.port, path);
    await api.alarm('rotor.offline');
    await slew(api, fresh);
  });
});
