// Set-up tries equipment through a short-lived station, so that the mount's limits and watchdogs apply.
import { isNetworkPort } from '../../drivers/transport/index.js';
import { parseConfig } from '../assembly/config/load.js';
import type { StationConfig } from '../assembly/config/schema.js';
import { createStation } from '../assembly/station.js';
import type { Antenna, Station } from '../assembly/types.js';
import { sleep, systemClock } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { type Choices, modelNamed } from './choices.js';
import { draftConfig, gnssDriverOn } from './config-text.js';
import { refuseRadioPort } from './ports.js';
import type { AxisCheck, AxisName, GnssFix } from '../api/setup-types.js';

const STEP_DEG = 6;
/** Relay controllers stop up to this far from their set-point. */
const TOLERANCE_DEG = 3;
const ANSWER_MS = 8000;
const MOVE_MS = 30_000;
const GNSS_BAUDS = [9600, 4800, 38_400, 115_200];
const GNSS_ANSWER_MS = 3000;

async function withStation<T>(
  config: StationConfig,
  work: (station: Station) => Promise<T>,
): Promise<T> {
  for (const { port } of Object.values(config.devices)) refuseRadioPort(port);
  const station = createStation(config);
  station.start();
  try {
    return await work(station);
  } finally {
    await station.stop();
  }
}

/** False if it has not come true in time. */
async function waitFor(
  test: () => boolean,
  limitMs: number,
  signal: AbortSignal,
): Promise<boolean> {
  const endMs = systemClock.monotonicMs() + limitMs;
  while (systemClock.monotonicMs() < endMs) {
    signal.throwIfAborted();
    if (test()) return true;
    await sleep(systemClock, 50);
  }
  return false;
}

async function nudge(antenna: Antenna, axis: AxisName, signal: AbortSignal): Promise<AxisCheck> {
  const { mount, rotator } = antenna;
  const { status, geometry } = mount;
  const { name, ways, config } = axis === 'azimuth' ? geometry.az : geometry.el;
  const { minDeg, maxDeg } = config;
  if (!mount.hasFeedback) {
    throw new BoresightError(
      'unsupported',
      'it cannot tell where it is, so no move is sure to be small',
    );
  }
  if (maxDeg - minDeg < 2 * STEP_DEG) {
    throw new BoresightError('unsupported', `there is too little ${name} travel to try`);
  }
  await waitFor(() => status.axes !== null, ANSWER_MS, signal);
  if (status.axes === null) {
    const cause = rotator.offlineReason ?? status.feedbackProblem ?? 'no answer';
    throw new BoresightError('offline', `the rotator gives no position: ${cause}`);
  }
  const from = { azDeg: status.axes.azDeg, elDeg: status.axes.elDeg };
  for (const [travel, deg] of [
    [geometry.az, from.azDeg],
    [geometry.el, from.elDeg],
  ] as const) {
    // The mount would first bring it inside the travel, and that may be no small move.
    if (deg >= travel.config.minDeg - 1 && deg <= travel.config.maxDeg + 1) continue;
    throw new BoresightError(
      'out-of-range',
      `its ${travel.name} reads ${deg}°, outside the travel that is given`,
    );
  }
  const key = axis === 'azimuth' ? 'azDeg' : 'elDeg';
  const fromDeg = from[key];
  const isRising = fromDeg < (minDeg + maxDeg) / 2;
  const toDeg = fromDeg + (isRising ? STEP_DEG : -STEP_DEG);
  antenna.hold('procedure', 'set-up');
  await antenna.drive({ kind: 'point', axes: { ...from, [key]: toDeg } });
  const isThere = (): boolean => Math.abs((status.axes?.[key] ?? NaN) - toDeg) <= TOLERANCE_DEG;
  const hasEnded = (): boolean =>
    status.fault !== null || !rotator.online || (isThere() && !status.moving);
  await waitFor(hasEnded, MOVE_MS, signal);
  const reachedDeg = status.axes?.[key];
  if (status.fault || reachedDeg === undefined || !isThere()) {
    const seen = reachedDeg === undefined ? 'fell silent' : `reads ${reachedDeg}°`;
    const problem = status.fault?.message ?? `sent from ${fromDeg}° to ${toDeg}°, it ${seen}`;
    throw new BoresightError('refused', `${problem}; it has been told to stop`);
  }
  // Past the zenith, a rising reading lowers the antenna on the far side.
  const isOver = key === 'elDeg' && geometry.isFlipped({ ...from, elDeg: (fromDeg + toDeg) / 2 });
  return { name, fromDeg, reachedDeg, way: ways[isRising === isOver ? 0 : 1] };
}

/** Moves one axis a few degrees toward the middle of its travel. `signal` stops it. */
export async function checkAxis(
  choices: Choices,
  axis: AxisName,
  signal: AbortSignal,
): Promise<AxisCheck> {
  if (modelNamed(choices.rotator).gearing) {
    throw new BoresightError('refused', 'put your own gearing in the config before any move');
  }
  // A narrow beam makes the mount heed so small a move.
  const { config } = draftConfig({ ...choices, feeds: [], gnss: undefined, beamwidthDeg: 5 });
  return withStation(config, ({ antennas }) => nudge(antennas.get('main'), axis, signal));
}

/** Listens to an NMEA receiver on a serial port, or to gpsd at a TCP address. */
export async function readGnss(port: string, signal: AbortSignal): Promise<GnssFix> {
  let cause: string | null = null;
  for (const baud of isNetworkPort(port) ? [undefined] : GNSS_BAUDS) {
    const config = parseConfig({
      station: { id: 'set-up', latitudeDeg: 0, longitudeDeg: 0 },
      devices: { gps: { driver: gnssDriverOn(port), port, baud } },
    });
    const site = await withStation(config, async ({ devices }) => {
      const gps = devices.get('gps');
      if (!(await waitFor(() => gps.online, GNSS_ANSWER_MS, signal))) {
        cause = gps.offlineReason;
        return null;
      }
      // The height comes in only some messages, and not at all with a poor fix.
      await waitFor(() => gps.values.altitudeM !== null, GNSS_ANSWER_MS, signal);
      const { fix, latitudeDeg, longitudeDeg, altitudeM } = gps.values;
      if (!fix) throw new BoresightError('refused', 'it has no fix yet; give it a view of the sky');
      const degrees = [latitudeDeg, longitudeDeg].map((deg) => Number(deg).toFixed(5));
      return [...degrees, Math.round(Number(altitudeM))].join(', ');
    });
    if (site !== null) return { site, baud };
  }
  throw new BoresightError('timeout', `${port}: ${cause ?? 'no GNSS receiver is heard'}`);
}
