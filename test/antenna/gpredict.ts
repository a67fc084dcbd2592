// What Gpredict's rotator window sends and reads, over a pass of the `amateur` scenario.
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { RotctldSession } from '../../src/api/rotctld/session.js';
import { RotatorView } from '../../src/api/rotctld/view.js';
import { separationDeg, wrap180 } from '../../src/core/angles.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { findPasses } from '../../src/sky/passes.js';
import { EPOCH_MS, randomLowOrbit, SITE, targetFrom, tleOf } from '../sky/orbits.js';

const TOLERANCE_DEG = 5;
const WAIT_S = 150;

/** A pass of a low orbit that rises above 10°, and a place for the rotator to start from. */
export function drawPass(seed) {
  const random = new Random(seed);
  for (;;) {
    const elements = randomLowOrbit(random);
    const tle = tleOf(99_000, 'TRACKED', elements);
    const target = targetFrom(tle);
    const pass = findPasses(target, EPOCH_MS + 600_000, EPOCH_MS + 864e5, 0).find(
      ({ aosUtcMs, maxElDeg }) => aosUtcMs !== null && maxElDeg > 10,
    );
    if (pass) return { ...pass, tle, target, startAzDeg: Math.round(450 * random.next()) };
  }
}

/**
 * One cycle of Gpredict: the position to send, if the rotator reads further than its tolerance from
 * the satellite. In a pass that is where the satellite will next be a tolerance away.
 */
export function gpredict({ target, aosUtcMs, losUtcMs }, utcMs, reading, signed = false) {
  const lookAt = (atMs) => {
    const { azDeg, elDeg } = target.lookAt(atMs);
    return { azDeg: signed ? wrap180(azDeg) : azDeg, elDeg };
  };
  const isFar = (a, b) =>
    Math.max(Math.abs(a.azDeg - b.azDeg), Math.abs(a.elDeg - b.elDeg)) > TOLERANCE_DEG;
  const isUp = utcMs >= aosUtcMs;
  const now = isUp ? lookAt(utcMs) : { azDeg: lookAt(aosUtcMs).azDeg, elDeg: 0 };
  if (!isFar(now, reading)) return null;
  if (!isUp) return now;
  let ahead = now;
  let leadMs = losUtcMs - utcMs;
  for (let stepMs = Math.max(leadMs / 2, 1000); stepMs > 250; stepMs /= 2) {
    ahead = lookAt(utcMs + leadMs);
    leadMs += ahead.elDeg < 0 || isFar(now, ahead) ? -stepMs : stepMs;
  }
  return { azDeg: ahead.azDeg, elDeg: Math.max(0, ahead.elDeg) };
}

/** A G-5500's station and plant in simulated time, shortly before the pass. */
export function rigFor(pass, station = {}) {
  const start = new Date(Math.round(pass.aosUtcMs / 1000 - WAIT_S) * 1000).toISOString();
  const overrides = {
    start,
    station: { station: SITE, ...station },
    // The scenario's own satellite would be a declared target, and is not the one that is followed.
    plant: {
      satellites: { bird: null },
      antennas: { yagi: { azimuth: { startDeg: pass.startAzDeg } } },
    },
  };
  const clock = new SimClock(Date.parse(start));
  return { clock, rig: new Rig(loadScenario('amateur', { mode: 'manual', overrides }), clock) };
}

/** Gives the way to send a line to a station's rotctld port, and to await the answer. */
export function rotctldOf(station, clock) {
  const [antenna] = station.antennas.all();
  let reply = '';
  const client = { send: (text) => (reply = text) };
  const session = new RotctldSession(client, station, antenna, new RotatorView(antenna));
  return async (line) => {
    await clock.settle(Promise.resolve(session.onLine(line)));
    return reply;
  };
}

/** Runs Gpredict once a second until LOS. `ask` is its port, and `truth` gives the plant's antenna. */
export async function replay(pass, { clock, ask, truth, signed = false }) {
  const result = { peakDeg: 0, meanDeg: 0, offS: 0, unwinds: false, refused: 0, sent: 0 };
  let seconds = 0;
  while (clock.utcMs() < pass.losUtcMs) {
    const [azDeg, elDeg] = (await ask('p')).split('\n').map(Number);
    const wanted = gpredict(pass, clock.utcMs(), { azDeg, elDeg }, signed);
    if (wanted) {
      result.sent++;
      const answer = await ask(`P ${wanted.azDeg.toFixed(2)} ${wanted.elDeg.toFixed(2)}`);
      if (answer !== 'RPRT 0\n') result.refused++;
    }
    await clock.advance(1000);
    if (clock.utcMs() < pass.aosUtcMs || clock.utcMs() > pass.losUtcMs) continue;
    const errorDeg = separationDeg(truth.beam(), pass.target.lookAt(clock.utcMs()));
    result.peakDeg = Math.max(result.peakDeg, errorDeg);
    result.meanDeg += (errorDeg - result.meanDeg) / ++seconds;
    if (errorDeg > 15) result.offS++;
    result.unwinds ||= errorDeg > 30;
  }
  return result;
}

export async function replayOnBoresight(pass, station, signed = false) {
  const { clock, rig } = rigFor(pass, station);
  await clock.settle(rig.start());
  await clock.advance(1000);
  const ask = rotctldOf(rig.station, clock);
  const result = await replay(pass, { clock, ask, truth: rig.plant.antenna('yagi'), signed });
  const { recognised } = rig.station.snapshot().antennas.yagi;
  await clock.settle(rig.stop());
  return { ...result, recognised };
}
