// CPU time of the exchanges that a simulation makes: position, set-point and level at 10 Hz,
// through the drivers, the bus, the in-memory line and the emulators, on a plant that costs nothing.
import { every } from '../../src/core/clock.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { attachEmulator } from '../drivers/emulated.js';
import { idealMount, scriptedBeacon } from '../drivers/modbus/plant.js';
import { deviceOnLine } from '../support/device.js';

const hours = Number(process.argv[2] ?? 6);
const clock = new SimClock();
const plant = {
  mount: idealMount(clock),
  beacon: scriptedBeacon(clock, () => ({ levelDbm: -80 })),
};
let exchanges = 0;
const [servo] = ['modbus-servo', 'modbus-receiver'].map((driver) => {
  const bench = deviceOnLine(driver, {}, { clock });
  attachEmulator(driver, bench, plant);
  bench.bus.onWrite(() => exchanges++);
  return bench.device;
});
every(clock, 100, () => void servo.rotator.moveTo({ azDeg: 180.5, elDeg: 30.5, azRateDegS: 1e-4 }));

const before = process.cpuUsage();
await clock.advance(hours * 3_600_000);
const { user, system } = process.cpuUsage(before);
console.log(`${exchanges} exchanges, ${((user + system) / exchanges).toFixed(2)} µs of CPU each`);
