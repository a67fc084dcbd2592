import { z } from 'zod';
import { PlantAxis } from '../../hil/plant/axis.js';
import {
  applyOffset,
  cosDeg,
  DEG_PER_RAD,
  separationDeg,
  sinDeg,
  wrap360,
} from '../../src/core/angles.js';
import { every } from '../../src/core/clock.js';
import { Listeners } from '../../src/core/listeners.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { mountConfigShape } from '../../src/mount/config.js';
import { createMount } from '../../src/mount/mount.js';
import { RATE_SPAN_MS } from '../../src/mount/types.js';

export const YAESU = {
  azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6.2 },
  elevation: { minDeg: 0, maxDeg: 180, speedDegS: 2.7 },
};
export const UPRIGHT = { ...YAESU, elevation: { ...YAESU.elevation, maxDeg: 90 } };
export const SERVO = { resolutionDeg: 0.001, takesRate: true };

/** A mount on two plant axes, through a rotator whose link and controller a test can spoil. */
export async function mountOn({
  config = UPRIGHT,
  beamwidthDeg = 4,
  capabilities = {},
  az = {},
  el = {},
  delayMs = 10,
  seed = 1,
  site = { latitudeDeg: 48, longitudeDeg: 11, altitudeM: 0 },
  report = (reading) => reading,
} = {}) {
  const clock = new SimClock();
  const parsed = z.strictObject(mountConfigShape).parse(config);
  const all = {
    ...{ resolutionDeg: 0.1, hasElevation: true, hasPolarisation: false, hasFeedback: true },
    ...{ takesRate: false, pollMs: 100, commandMs: 100 },
    ...{ azRangeDeg: [-720, 720], elRangeDeg: [-90, 210] },
    ...capabilities,
  };
  const axis = (name, setup, startDeg) =>
    new PlantAxis(
      clock,
      {
        minDeg: -800,
        maxDeg: 800,
        speedDegS: parsed[name].speedDegS,
        encoderStepDeg: all.resolutionDeg,
        startDeg,
        ...setup,
      },
      new Random(seed, name),
    );
  const [readings, statuses] = [new Listeners(), new Listeners()];
  const rig = {
    clock,
    az: axis('azimuth', az, 100),
    el: axis('elevation', el, 30),
    sent: [],
    stops: 0,
    /** What the controller makes of a set-point; it may throw, or give `null` to ignore it. */
    obey: (setPoint) => setPoint,
    obeyStop: () => true,
    /** What is reported for a true reading; `null` for nothing. */
    report,
    everyTick: () => undefined,
    advance: (seconds) => clock.advance(1000 * seconds),
    async until(test, limitS = 300) {
      for (let tenths = 0; tenths <= 10 * limitS; tenths++) {
        if (test()) return tenths / 10;
        await clock.advance(100);
      }
      throw new Error(`not so after ${limitS} s: ${test}`);
    },
    setOnline(online) {
      device.online = online;
      if (!online) readings.emit({ azDeg: null, elDeg: null }, clock.monotonicMs());
      statuses.emit();
    },
    beam: () => rig.mount.directionOf({ azDeg: rig.az.trueDeg(), elDeg: rig.el.trueDeg() }),
    /** Follows a path by UTC from now on. */
    follow(path, { plan = null, precise = false } = {}) {
      rig.everyTick = () => {
        const [now, soon] = [path(clock.utcMs()), path(clock.utcMs() + RATE_SPAN_MS)];
        rig.mount.follow({ ...now, soon, precise }, plan);
      };
    },
    /** Plans a pass, waits at its start, follows it, and gives the truth of each second. */
    async fly({ path, durationMs }) {
      const aosMs = clock.utcMs() + 100_000;
      const at = (utcMs) => path(utcMs - aosMs);
      const plan = rig.mount.plan(at, aosMs, aosMs + durationMs);
      rig.mount.goTo(plan.start);
      await rig.advance(100);
      rig.follow(at, { plan });
      const rows = [];
      for (; clock.utcMs() < plan.toUtcMs; await rig.advance(1)) {
        const utcMs = clock.utcMs();
        const inGap = plan.gaps.some(
          (gap) => utcMs >= gap.fromUtcMs - 3000 && utcMs <= gap.toUtcMs + 3000,
        );
        rows.push({
          azDeg: rig.az.trueDeg(),
          errorDeg: separationDeg(rig.beam(), at(utcMs)),
          inGap,
        });
      }
      const worstDeg = (some) => Math.max(0, ...some.map(({ errorDeg }) => errorDeg));
      return {
        plan,
        rows,
        worstDeg: worstDeg(rows),
        worstOutsideGapsDeg: worstDeg(rows.filter((r) => !r.inGap)),
      };
    },
  };
  const device = {
    ...{ id: 'rotor', driver: 'test', online: true, values: {} },
    onReading: (listener) => readings.add(listener),
    onStatus: (listener) => statuses.add(listener),
    rotator: {
      capabilities: all,
      async moveTo(setPoint) {
        rig.sent.push(setPoint);
        const taken = rig.obey(setPoint);
        if (!taken || !device.online) return;
        clock.setTimeout(() => {
          rig.az.moveTo(taken.azDeg, taken.azRateDegS);
          rig.el.moveTo(taken.elDeg, taken.elRateDegS);
        }, delayMs);
      },
      async stop() {
        rig.stops++;
        if (!rig.obeyStop() || !device.online) return;
        clock.setTimeout(() => [rig.az, rig.el].forEach((each) => each.stop()), delayMs);
      },
    },
  };
  rig.mount = createMount({ clock, config: parsed, device, beamwidthDeg, site, refracts: false });
  rig.status = rig.mount.status;
  rig.device = device;
  every(clock, all.pollMs, () => {
    if (!device.online || !all.hasFeedback) return;
    const atMs = clock.monotonicMs();
    const azDeg = all.reportsAzModulo360 ? wrap360(rig.az.encoderDeg()) : rig.az.encoderDeg();
    const reading = rig.report(
      all.hasElevation ? { azDeg, elDeg: rig.el.encoderDeg() } : { azDeg },
    );
    if (reading) clock.setTimeout(() => device.online && readings.emit(reading, atMs), delayMs);
  });
  every(clock, 100, () => {
    rig.everyTick();
    rig.mount.tick();
  });
  await rig.advance(5);
  return rig;
}

/** A 550 km orbit over a still Earth, by the time since it rose. It culminates toward `azDeg`. */
export function passOver(azDeg, maxElDeg, clockwise = true) {
  const ratio = 6371 / (6371 + 550);
  const arcDeg = (elDeg) => DEG_PER_RAD * Math.acos(ratio * cosDeg(elDeg)) - elDeg;
  const halfDeg = DEG_PER_RAD * Math.acos(ratio / cosDeg(arcDeg(maxElDeg)));
  const degPerMs = 360 / 5_730_000;
  const nearest = { azDeg, elDeg: 90 - arcDeg(maxElDeg) };
  return {
    durationMs: (2 * halfDeg) / degPerMs,
    path(sinceMs) {
      const alongDeg = (clockwise ? 1 : -1) * (sinceMs * degPerMs - halfDeg);
      const point = applyOffset(nearest, { crossElDeg: alongDeg, elDeg: 0 });
      const elDeg = DEG_PER_RAD * Math.atan2(sinDeg(point.elDeg) - ratio, cosDeg(point.elDeg));
      return { azDeg: point.azDeg, elDeg };
    },
  };
}
