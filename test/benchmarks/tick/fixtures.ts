import { HistoryDatabase } from '../../../src/history/database.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { packagePath } from '../../../src/core/package-files.js';
import { tleOf } from '../../sky/orbits.js';

export const ANTENNAS = Array.from({ length: 16 }, (_, n) => `dish${n}`);
export const MOST_SAMPLES = 100_000;
export const MOST_ENTRIES = 10_000;
export const LONG_POINT = 'antennas.dish0.levelDbm';

/**
 * The daemon, which notes how late each tick is. Where Linux tells, it also notes how long its main
 * thread computed without letting a timer run, which other programs do not stretch.
 */
export const PROBE = `
  import { existsSync, openSync, readSync } from 'node:fs';
  import { favourSmallHeap } from ${JSON.stringify(packagePath('dist/src/cli/lifetime.js'))};
  // In the order of \`boresight run\`: the heap's settings come before the daemon is loaded.
  favourSmallHeap();
  const { startDaemon } = await import(${JSON.stringify(packagePath('dist/src/daemon/daemon.js'))});
  const { station } = await startDaemon(process.argv[2]);
  const lateMs = [];
  const busyMs = [];
  station.onTick((ms) => lateMs.push(ms));
  if (existsSync('/proc/thread-self/schedstat')) {
    const file = openSync('/proc/thread-self/schedstat');
    const text = Buffer.alloc(64);
    const cpuMs = () => parseInt(text.toString('latin1', 0, readSync(file, text, 0, 64, 0))) / 1e6;
    let lastMs = cpuMs();
    setInterval(() => {
      const nowMs = cpuMs();
      busyMs.push(nowMs - lastMs);
      lastMs = nowMs;
    }, 4);
  }
  process.on('message', () => process.send({ lateMs: lateMs.splice(0), busyMs: busyMs.splice(0) }));
  process.on('disconnect', () => process.exit());`;

export function scenario() {
  const { station, plant } = loadScenario('drift').spec;
  const each = (entriesOf) => Object.fromEntries(ANTENNAS.flatMap(entriesOf));
  const devices = each((id) => [
    [`${id}-rotor`, station.devices.rotor],
    [`${id}-beacon`, station.devices.beacon],
  ]);
  const antennas = each((id) => [
    [id, { ...station.antennas.dish, rotator: `${id}-rotor`, receiver: `${id}-beacon` }],
  ]);
  return {
    station: { station: station.station, devices, antennas },
    plant: {
      satellites: { ...plant.satellites, leo: { orbit: 'pass' } },
      antennas: each((id) => [[id, plant.antennas.dish]]),
    },
  };
}

/** Enough recorded for the largest reads that the API allows. Gives the time of its first second. */
export function fillHistory(path, retention) {
  const firstS = Math.floor(Date.now() / 1000) - MOST_SAMPLES + 5000;
  const seconds = Array.from({ length: MOST_SAMPLES - 5000 }, (_, n) => ({
    timeS: firstS + n,
    readings: [[LONG_POINT, -80 + Math.sin(n), -82, -78]],
  }));
  const journal = Array.from({ length: MOST_ENTRIES }, (_, n) => ({
    time: new Date(1000 * (firstS + n)).toISOString(),
    kind: 'event',
    type: 'locked',
    subject: 'dish0',
    message: 'Locked on the main lobe of bird',
    data: { levelDbm: -80 },
  }));
  const database = new HistoryDatabase(path, retention);
  database.write({ seconds, journal });
  database.close();
  return new Date(1000 * firstS).toISOString();
}

/** `count` targets of each kind, and the file of elements that the orbits are in. */
export function manyTargets(count, file) {
  const numbers = Array.from({ length: count }, (_, n) => n + 1);
  const targets = (configOf) => Object.fromEntries(numbers.map((n) => [`t${n}`, configOf(n)]));
  const epochUtcMs = Date.now();
  return {
    slots: targets((n) => ({ geoLongitudeDeg: n / 100 })),
    orbits: targets((sat) => ({ elements: file, sat })),
    elements: numbers
      .map((n) => tleOf(n, `SAT ${n}`, { epochUtcMs, meanAnomalyDeg: n % 360 }))
      .join(''),
  };
}
