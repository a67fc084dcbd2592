import { CENTRED_AXIS } from '../config.js';
import { Travel } from '../travel.js';
import { TurnedFrame } from './frame.js';
import { Geometry, type GeometrySetup } from './geometry.js';

/** Both axes are at 0° at the zenith. Each name says where X and Y lean the beam from there. */
const ORIENTATIONS = {
  xeyn: {
    frame: new TurnedFrame([0, 0, 1], [1, 0, 0], [0, 1, 0]),
    xWays: ['west', 'east'],
    yWays: ['south', 'north'],
    tilts: ['of the north end upward', 'of the north end to the east'],
  },
  xsye: {
    frame: new TurnedFrame([0, 0, 1], [0, -1, 0], [1, 0, 0]),
    xWays: ['north', 'south'],
    yWays: ['west', 'east'],
    tilts: ['of the east end upward', 'of the east end to the south'],
  },
} as const;

/** Y over X, and X lies level. Its keyholes are on the horizon, at the ends of the X axis. */
export class XYGeometry extends Geometry {
  readonly tilts: readonly [string, string];

  constructor({ config, rotator }: GeometrySetup) {
    const { x = CENTRED_AXIS, y = CENTRED_AXIS, orientation = 'xeyn' } = config;
    const { frame, xWays, yWays, tilts } = ORIENTATIONS[orientation];
    super(
      frame,
      new Travel({ key: 'x', name: 'X', ways: xWays }, x, rotator),
      new Travel({ key: 'y', name: 'Y', ways: yWays }, y, rotator),
    );
    this.tilts = tilts;
  }

  /** As low as the axis that leans furthest can go. */
  override get horizonDeg(): number {
    const leansDeg = [this.az, this.el].flatMap(({ config: { minDeg, maxDeg, offsetDeg } }) =>
      [minDeg, maxDeg].map((deg) => Math.abs(deg + offsetDeg)),
    );
    return Math.max(0, 90 - Math.max(...leansDeg));
  }
}
