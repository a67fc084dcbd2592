import { once } from 'node:events';
import { connect } from 'node:net';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { rotatorDrivers } from '../../drivers/rotator/index.js';
import {
  accepts,
  rotctl,
  serveEmulator,
  serveRotctld,
  startHamlib,
} from '../drivers/rotator/served.js';
import { lacks } from '../support/peers.js';
import { boresight, until } from '../support/program.js';

const noHamlib = lacks('rotctl', 'rotctld', 'rigctld');
const isAt = (axis, deg) => Math.abs(axis.trueDeg() - deg) < 0.11;

function reads({ stdout }, azDeg, elDeg) {
  const [az, el] = stdout.split('\n').map(parseFloat);
  return Math.hypot(az - azDeg, el - elDeg) < 0.15;
}

describe.skipIf(noHamlib).concurrent("Hamlib's rotctl drives our emulator", () => {
  it.for([
    ['easycomm1', 201],
    ['easycomm2', 202],
    ['easycomm3', 204],
    ['gs232a', 601],
    ['gs232b', 603],
    ['rot2prog', 901],
    ['rot1prog', 902],
    ['md01', 903],
    ['rotctld', 2],
  ])('%s, as model %i', async ([driver, model], { expect, onTestFinished }) => {
    const { port, mount, close } = await serveEmulator(driver);
    onTestFinished(close);
    const run = (...words) => rotctl(model, port.replace('tcp://', ''), '-s', 9600, ...words);
    const elDeg = driver === 'rot1prog' ? 0 : 35;
    expect(await run('P', 105, elDeg)).toMatchObject({ status: 0 });
    await until('arrival', () => isAt(mount.az, 105) && isAt(mount.el, elDeg || 30));
    if (driver !== 'easycomm1')
      await until('its position', async () => reads(await run('p'), 105, elDeg));
    await run('P', 350, elDeg);
    await until('motion', () => mount.az.motorRateDegS() > 0);
    await run('S');
    await until('rest', () => mount.az.motorRateDegS() === 0);
    expect(mount.az.trueDeg()).toBeLessThan(340);
  });
});

describe.skipIf(noHamlib).concurrent('rotctl -m 2, through the daemon', () => {
  const drivers = [...rotatorDrivers.map(({ name }) => name), 'modbus-servo'];
  const units = {};
  let daemon;
  beforeAll(async () => {
    for (const driver of drivers) units[driver] = await serveEmulator(driver);
    daemon = await serveRotctld(drivers.map((driver) => ({ driver, port: units[driver].port })));
    await until('the daemon', () => accepts(daemon.ports[drivers.at(-1)]));
  });
  afterAll(async () => {
    await daemon?.close();
    await Promise.all(Object.values(units).map((unit) => unit.close()));
  });

  it.for(drivers)('drives %s', async (driver, { expect }) => {
    const { mount } = units[driver];
    const run = (...words) => rotctl(2, `127.0.0.1:${daemon.ports[driver]}`, ...words);
    const elDeg = driver === 'rot1prog' ? 0 : 32;
    // Sent again and again, as trackers do, so that a busy machine's time-out loses nothing.
    await until(
      'arrival',
      async () => {
        await run('P', 103, elDeg);
        await new Promise((resolve) => setTimeout(resolve, 1000));
        return (
          isAt(mount.az, 103) && isAt(mount.el, elDeg || 30) && reads(await run('p'), 103, elDeg)
        );
      },
      90_000,
    );
    expect(await run('P', 451, 0)).toMatchObject({ status: 2 });
    expect(await run('S')).toMatchObject({ status: 0 });
  });
});

it.concurrent(
  "a web page's request to the rotctld port moves nothing",
  async ({ expect, onTestFinished }) => {
    const unit = await serveEmulator('easycomm2');
    const daemon = await serveRotctld([{ driver: 'easycomm2', port: unit.port }]);
    onTestFinished(() => daemon.close().then(unit.close));
    const send = async (text) => {
      const socket = connect(daemon.ports.easycomm2, '127.0.0.1');
      let reply = '';
      socket.on('data', (bytes) => (reply += bytes)).end(text);
      await once(socket, 'close');
      return reply;
    };
    await until('a position', async () => (await send('p\n')) === '100.00\n30.00\n');
    const body = '\nP 200 60\nK\n';
    const head = `POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n`;
    expect(await send(head + body).catch(() => '')).toBe('');
    await new Promise((resolve) => setTimeout(resolve, 1000));
    expect(unit.mount.az.motorStarts()).toBe(0);
    expect(await send(body.slice(0, -2))).toBe('RPRT 0\n');
  },
);

describe.skipIf(noHamlib).concurrent("our clients, against Hamlib's dummies", () => {
  it.for([
    ['rotctld', ['--allow-motion', '--step', '30'], []],
    ['rigctld', ['--allow-settings'], []],
    ['rigctld', ['--allow-settings'], ['--vfo']],
  ])('%s %j %j', async ([driver, flags, peerFlags], { expect, onTestFinished }) => {
    const { address, close } = await startHamlib(driver, '-m', '1', ...peerFlags);
    onTestFinished(close);
    expect(JSON.parse((await boresight('probe', address, '--json')).stdout)).toMatchObject({
      driver,
    });
    const { stdout } = await boresight(
      'verify',
      '--driver',
      driver,
      '--port',
      address,
      '--json',
      ...flags,
    );
    const { checks } = JSON.parse(stdout);
    expect(checks.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
    expect(checks.at(-1).outcome).toBe('passed');
  });
});
