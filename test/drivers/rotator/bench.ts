import { z } from 'zod';
import { builtInDrivers } from '../../../drivers/index.js';
import { ROTATOR_MODELS } from '../../../drivers/rotator/models.js';
import { emulators } from '../../../hil/emulators/index.js';
import { PlantAxis } from '../../../hil/plant/axis.js';
import { Signals } from '../../../hil/plant/signals.js';
import { every } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import { Random } from '../../../src/core/random.js';
import { validate } from '../../../src/core/validate.js';
import { deviceOnLine } from '../../support/device.js';

export const bytesOf = (text) => Buffer.from(text, 'latin1');
export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** The keys that a driver cannot do without. */
export const neededOptions = (driver) => ROTATOR_MODELS.get(driver)?.gearing ?? {};

function steadyBeacon(clock) {
  const listeners = new Listeners();
  let sample = { count: 0, levelDbm: -80 };
  const beacon = {
    levelDbm: -80,
    sampleMs: 100,
    latest: () => sample,
    onSample: (listener) => listeners.add(listener),
    carrierDbm: () => beacon.levelDbm,
  };
  const stop = every(clock, 100, () => {
    sample = { count: sample.count + 1, levelDbm: beacon.levelDbm };
    listeners.emit(sample);
  });
  return Object.assign(beacon, { stop });
}

/** A driver's emulator, on a mount at 100°, 30° under a steady beacon. */
export function emulate(driver, clock, send, settings = {}, speedDegS = 2) {
  const axis = (maxDeg, startDeg) =>
    new PlantAxis(clock, { minDeg: 0, maxDeg, startDeg, speedDegS });
  const mount = { az: axis(450, 100), el: axis(180, 30), pol: axis(90, 0) };
  const beacon = steadyBeacon(clock);
  const signals = new Signals();
  const schema = z.object(builtInDrivers.find(({ name }) => name === driver).options);
  const options = { ...settings, ...validate(schema, { ...neededOptions(driver), ...settings }) };
  const emulator = emulators
    .find((definition) => definition.driver === driver)
    .create({
      ...{ id: 'unit', clock, random: new Random(1), options, baseDir: '.', signals, send },
      mount: () => mount,
      beacon: () => beacon,
    });
  const stop = () => {
    emulator.stop?.();
    beacon.stop();
  };
  return { emulator, mount, beacon, signals, stop };
}

/** A driver and its emulator in simulated time. `wire` sees, delays and spoils what passes. */
export function onEmulator(driver, options = {}, settings = {}, definition = driver) {
  const bench = deviceOnLine(definition, { ...neededOptions(driver), ...options });
  const wire = { sent: [], delayMs: 10, spoil: (bytes) => bytes };
  const send = (bytes) => bench.line.reply(wire.spoil(bytes), wire.delayMs);
  const emulated = emulate(driver, bench.clock, send, { ...options, ...settings });
  bench.line.attach((bytes) => {
    wire.sent.push(bytes);
    emulated.emulator.receive(bytes);
  });
  bench.bus.onState(() => bench.bus.problem === null && emulated.emulator.connected?.());
  return { ...bench, ...emulated, wire, readings: readingsOf(bench.device) };
}

/** A driver whose peer gives `answer(request)`, one byte at a time. */
export function onScript(driver, answer, options = {}) {
  const bench = deviceOnLine(driver, { ...neededOptions(driver), ...options });
  const sent = [];
  bench.line.attach((request) => {
    sent.push(request);
    for (const byte of bytesOf(answer(request.toString('latin1')) ?? '')) {
      bench.line.reply(Buffer.of(byte), 5);
    }
  });
  return { ...bench, sent, readings: readingsOf(bench.device) };
}

function readingsOf(device) {
  const readings = [];
  device.onReading((values, atMs) => readings.push({ ...values, atMs }));
  return readings;
}

/** Damage that a line without checksums can show: cut, headless, a wild byte, or noise around. */
export function spoiler(seed, share = 0.3) {
  const random = new Random(seed);
  const below = (count) => Math.floor(random.next() * count);
  return (bytes) => {
    if (random.next() > share) return bytes;
    const at = below(bytes.length);
    const noise = Buffer.of(0x80 + below(0x80));
    return [
      bytes.subarray(0, at),
      bytes.subarray(at),
      Buffer.concat([bytes.subarray(0, at), noise, bytes.subarray(at + 1)]),
      Buffer.concat([noise, bytes, noise]),
    ][below(4)];
  };
}
