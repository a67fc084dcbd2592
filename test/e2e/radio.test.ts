// The sky runs in simulated time. The radio is Hamlib's own rigctld, over a real socket.
import { EventEmitter, once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { startHamlib } from '../drivers/rotator/served.js';
import { shack } from '../schedule/support.js';
import { lacks } from '../support/peers.js';

const LIGHT_KM_S = 299_792.458;
const linesIn = (bytes) => bytes.toString().split('\n').slice(0, -1);

/** A dummy radio, with a relay that notes what the station sends it, and a line of our own. */
async function dummyRadio() {
  const { port, close } = await startHamlib('rigctld', '-m', '1', '-P', 'RIG');
  const sent = [];
  let unanswered = 0;
  const answers = new EventEmitter();
  const relay = createServer({ noDelay: true }, (station) => {
    const radio = connect({ port, host: '127.0.0.1', noDelay: true });
    station.on('data', (bytes) => (sent.push(...linesIn(bytes)), unanswered++)).pipe(radio);
    radio.on('data', () => answers.emit('answer', unanswered--)).pipe(station);
    for (const socket of [station, radio]) socket.on('error', () => undefined);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  const own = connect(port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(async () => {
    own.destroy();
    relay.close();
    await close();
  });
  return {
    sent,
    config: { driver: 'rigctld', port: `tcp://127.0.0.1:${relay.address().port}`, strength: false },
    /** Simulated time must not run on while an answer is on its way. */
    async settled() {
      for (let quiet = 0; quiet < 4; quiet++) {
        await nextTurn();
        if (unanswered === 0) continue;
        await once(answers, 'answer');
        quiet = 0;
      }
    },
    async ask(command) {
      own.write(`${command}\n`);
      const [first] = linesIn((await once(own, 'data'))[0]);
      return Number.isNaN(Number(first)) ? first : Number(first);
    },
  };
}

/** Calls `check` about every 30 s of a pass, with the Doppler ratio as the change of range gives it. */
async function throughPass(transponder, radios, check) {
  const devices = Object.fromEntries(radios.map(({ config }, at) => [`rig${at}`, config]));
  const rig = await shack({
    devices,
    antenna: {
      elevation: { minDeg: 15, speedDegS: 2.7 },
      radio: 'rig0',
      ...(radios[1] && { transmitRadio: 'rig1' }),
    },
    target: { transponders: { only: transponder } },
    plant: { devices: Object.fromEntries(Object.keys(devices).map((id) => [id, { real: true }])) },
  });
  // The dummy takes 20 ms over each answer. Long steps skip updates, and stay inside the time-out.
  const advance = async (steps, stepS) => {
    for (let step = 0; step < steps; step++) {
      await rig.advance(stepS);
      await Promise.all(radios.map((radio) => radio.settled()));
    }
  };
  await rig.command({ type: 'track', antenna: 'yagi', target: 'first' });
  while (rig.antenna().phase !== 'tracking') await advance(1, 1.5);
  const { target } = rig.station.targets.get('first');
  const rangeKm = (afterMs) => target.lookAt(rig.clock.utcMs() + afterMs).rangeKm;
  const ratios = [];
  for (; rig.antenna().phase !== 'waiting'; await advance(20, 1.5)) {
    await advance(2, 0.5);
    ratios.push(1 - (rangeKm(500) - rangeKm(-500)) / LIGHT_KM_S);
    await check(ratios.at(-1), ratios.length);
  }
  expect((ratios[0] - ratios.at(-1)) * LIGHT_KM_S).toBeGreaterThan(10);
  expect(rig.activeAlarms()).toEqual([]);
  for (const { sent, ask } of radios) {
    expect(sent.filter((line) => !/^(\\chk_vfo|[fFIMXSC]\b|U TONE)/.test(line))).toEqual([]);
    expect(await ask('t')).toBe(0);
  }
}

/** Half a second of the fastest drift at 435 MHz, and a step. */
const expectNear = (hz, wantedHz) => expect(Math.abs(hz - wantedHz)).toBeLessThan(60);

/** On one radio, whose dial is turned on the way. */
async function linearPass() {
  const radio = await dummyRadio();
  const linear = { downlinkMHz: [435.61, 435.67], uplinkMHz: [145.935, 145.995], inverting: true };
  await throughPass(linear, [radio], async (ratio, step) => {
    const offsetHz = step > 5 ? 12_000 : 0;
    expectNear(await radio.ask('f'), (435_640_000 + offsetHz) * ratio);
    expectNear(await radio.ask('i'), (145_965_000 - offsetHz) / ratio);
    expect([await radio.ask('m'), await radio.ask('x')]).toEqual(['USB', 'LSB']);
    expect([await radio.ask('s'), await radio.ask('u TONE')]).toEqual([1, 0]);
    if (step === 5) await radio.ask(`F ${Math.round(435_652_000 * ratio)}`);
  });
}

/** On two radios. */
async function fmPass() {
  const [receiver, transmitter] = [await dummyRadio(), await dummyRadio()];
  for (const radio of [receiver, transmitter]) await radio.ask('M CW 0');
  const fm = { downlinkMHz: 436.795, uplinkMHz: 145.85, mode: 'fm', toneHz: 67 };
  await throughPass(fm, [receiver, transmitter], async (ratio) => {
    expectNear(await receiver.ask('f'), 436_795_000 * ratio);
    expectNear(await transmitter.ask('f'), 145_850_000 / ratio);
    expect([await receiver.ask('m'), await transmitter.ask('m')]).toEqual(['FM', 'FM']);
    expect([await transmitter.ask('c'), await transmitter.ask('u TONE')]).toEqual([670, 1]);
  });
}

it.skipIf(lacks('rigctld'))(
  'shows the right frequencies, modes and tone through a linear and an FM pass',
  () => Promise.all([linearPass(), fmPass()]),
);
