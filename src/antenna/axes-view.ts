import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from '../mount/geometry/geometry.js';
import type { Travel } from '../mount/travel.js';

const STEPS_A_SIDE = 36;

export type AxisView = {
  /** As at the start of a label. */
  readonly title: string;
  /** Where it moves the beam as its reading falls, and as it rises. */
  readonly ways: readonly [string, string];
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly offsetDeg: number;
  readonly speedDegS: number;
};

export type AxesView = {
  /** The driven axes, the rotator's first axis first. */
  readonly axes: readonly AxisView[];
  /** It is calibrated on satellites, with `calibrate-arc`. */
  readonly hasArc: boolean;
  /** Round what the beam can reach; `null` where the travels are azimuth and elevation themselves. */
  readonly edge: readonly { readonly azDeg: number; readonly elDeg: number }[] | null;
};

/** A bolted axis is given the beam's width, so that what it sweeps is a band. */
function edgeOf(geometry: Geometry, beamwidthDeg: number): AxesView['edge'] {
  const { az, el } = geometry;
  const widerDeg = el.fixed ? beamwidthDeg / 2 : 0;
  const poleDeg = 90 - el.config.offsetDeg;
  const [lowDeg, highDeg] = [el.minDeg - widerDeg, Math.min(el.maxDeg + widerDeg, poleDeg)];
  const corners: AxisAngles[] = [
    { azDeg: az.minDeg, elDeg: lowDeg },
    { azDeg: az.maxDeg, elDeg: lowDeg },
    { azDeg: az.maxDeg, elDeg: highDeg },
    { azDeg: az.minDeg, elDeg: highDeg },
  ];
  return corners.flatMap((from, side) => {
    const to = corners[(side + 1) % corners.length] as AxisAngles;
    return Array.from({ length: STEPS_A_SIDE }, (_, step) => {
      const along = (key: 'azDeg' | 'elDeg'): number =>
        from[key] + ((to[key] - from[key]) * step) / STEPS_A_SIDE;
      const { azDeg, elDeg } = geometry.directionOf({
        azDeg: along('azDeg'),
        elDeg: along('elDeg'),
      });
      return { azDeg: Number(azDeg.toFixed(1)), elDeg: Number(elDeg.toFixed(1)) };
    });
  });
}

/** A mount's axes by their own names, for a client that knows no geometry. */
export function axesView(geometry: Geometry, beamwidthDeg: number): AxesView {
  const countsBack = geometry.perDegAt(geometry.clamp({ azDeg: 0, elDeg: 0 })).crossElDeg < 0;
  const viewOf = (travel: Travel): AxisView => {
    const { minDeg, maxDeg, offsetDeg, speedDegS } = travel.config;
    const [less, more] = travel.ways;
    const ways = countsBack && travel === geometry.az ? ([more, less] as const) : travel.ways;
    return { title: travel.title, ways, minDeg, maxDeg, offsetDeg, speedDegS };
  };
  return {
    axes: geometry.driven.map(viewOf),
    hasArc: geometry.arc !== null,
    edge: geometry.hasWraps ? null : edgeOf(geometry, beamwidthDeg),
  };
}
