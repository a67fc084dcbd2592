import { every } from '../../../src/core/clock.js';

/** An axis with no inertia: it is always at its moving set-point. */
export function idealAxis(clock, startDeg) {
  let [fromDeg, rateDegS, sinceMs] = [startDeg, 0, 0];
  const axis = {
    encoderDeg: () => fromDeg + (rateDegS * (clock.monotonicMs() - sinceMs)) / 1000,
    motorRateDegS: () => rateDegS,
    moveTo(deg, rate = 0) {
      fromDeg = deg;
      rateDegS = rate;
      sinceMs = clock.monotonicMs();
    },
    stop: () => axis.moveTo(axis.encoderDeg()),
  };
  return axis;
}

export const idealMount = (clock) => ({
  az: idealAxis(clock, 180),
  el: idealAxis(clock, 30),
  pol: idealAxis(clock, 0),
});

/** A beacon whose samples are `measure(count)`; `undefined` leaves the last one standing. */
export function scriptedBeacon(clock, measure, sampleMs = 100) {
  let latest = { count: 0, ...measure(0) };
  let listener = () => {};
  every(clock, sampleMs, () => {
    const sample = measure(latest.count + 1);
    if (sample) listener((latest = { count: latest.count + 1, ...sample }));
  });
  return { sampleMs, latest: () => latest, onSample: (given) => ((listener = given), () => {}) };
}
