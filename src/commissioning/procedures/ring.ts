import { wrap180 } from '../../core/angles.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { fail, type Instrument, type SignalSource } from './instrument.js';

/** The part of a circle of one elevation that a mount can sweep. */
export interface Ring {
  readonly lengthDeg: number;
  /** In azimuth, the most that the axes can keep up. */
  readonly speedDegS: number;
  readonly axesAt: (alongDeg: number, utcMs: number) => AxisAngles;
}

/** An azimuth axis sweeps its own travel, wherever its zero may lie. */
function byAzimuthAxis(instrument: Instrument, source: SignalSource, spanDeg: number): Ring {
  const { config, pointingModel } = instrument.mount;
  const { minDeg, maxDeg, offsetDeg, speedDegS } = config.azimuth;
  const { azDeg } = instrument.directionOf(source);
  const middleDeg = (minDeg + maxDeg) / 2;
  const expectedDeg =
    middleDeg + wrap180(azDeg - offsetDeg - pointingModel.azOffsetDeg - middleDeg);
  const lengthDeg = Math.min(spanDeg, maxDeg - minDeg);
  const lowDeg = Math.min(Math.max(expectedDeg - lengthDeg / 2, minDeg), maxDeg - lengthDeg);
  const elOffsetDeg = config.elevation.offsetDeg + pointingModel.elOffsetDeg;
  return {
    lengthDeg,
    speedDegS,
    axesAt: (alongDeg, utcMs) => ({
      azDeg: lowDeg + alongDeg,
      elDeg: instrument.directionOf(source, utcMs).elDeg - elOffsetDeg,
    }),
  };
}

/** Other axes go to each side of the source together, a degree at a time, until a limit. */
function byBothAxes(instrument: Instrument, source: SignalSource, spanDeg: number): Ring {
  const { mount } = instrument;
  const { geometry } = mount;
  const { azDeg, elDeg } = instrument.directionOf(source);
  const middle =
    mount.axesFor({ azDeg, elDeg }) ?? fail(`${source.name} is outside the limits of the mount`);
  let slowestS = 0;
  const [leftDeg, rightDeg] = [-1, 1].map((way) => {
    let last = middle;
    let reachDeg = 0;
    for (; reachDeg + 1 <= spanDeg / 2; reachDeg++) {
      const next = geometry.choose({ azDeg: azDeg + way * (reachDeg + 1), elDeg }, last);
      if (geometry.excessDeg(next) > 0 || Math.abs(next.azDeg - last.azDeg) > 90) break;
      slowestS = Math.max(slowestS, geometry.slewS(last, next));
      last = next;
    }
    return reachDeg;
  }) as [number, number];
  return {
    lengthDeg: leftDeg + rightDeg,
    speedDegS: 1 / slowestS,
    axesAt(alongDeg, utcMs) {
      const direction = {
        azDeg: azDeg - leftDeg + alongDeg,
        elDeg: instrument.directionOf(source, utcMs).elDeg,
      };
      return geometry.clamp(geometry.choose(direction, middle));
    },
  };
}

/** At the elevation of a source, and as nearly centred on it as the limits allow. */
export const ringAt = (instrument: Instrument, source: SignalSource, spanDeg: number): Ring =>
  (instrument.mount.geometry.hasWraps ? byAzimuthAxis : byBothAxes)(instrument, source, spanDeg);
