import { cosDeg, sinDeg } from '../../core/angles.js';
import { CENTRED_AXIS } from '../config.js';
import { type AxisNames, Travel } from '../travel.js';
import { type Frame, TurnedFrame } from './frame.js';
import { Geometry, type GeometrySetup } from './geometry.js';

export const HOUR_ANGLE: AxisNames = {
  key: 'hourAngle',
  name: 'hour angle',
  ways: ['east', 'west'],
};
export const DECLINATION: AxisNames = {
  key: 'declination',
  name: 'declination',
  ways: ['south', 'north'],
};
export const POLE_TILTS = ['of the north end upward', 'of the north end to the west'] as const;

/** The north end of the first axis stands this high; south of the equator that is negative. */
export const equatorialFrame = (poleDeg: number): Frame =>
  new TurnedFrame(
    [0, -sinDeg(poleDeg), cosDeg(poleDeg)],
    [-1, 0, 0],
    [0, cosDeg(poleDeg), sinDeg(poleDeg)],
  );

/** Declination over hour angle, about an axis parallel to the Earth's. Its keyhole is the pole. */
export class HourAngleGeometry extends Geometry {
  readonly tilts = POLE_TILTS;

  constructor({ config, rotator, site }: GeometrySetup) {
    const { hourAngle = CENTRED_AXIS, declination = CENTRED_AXIS } = config;
    super(
      equatorialFrame(site.latitudeDeg),
      new Travel(HOUR_ANGLE, hourAngle, rotator),
      new Travel(DECLINATION, declination, rotator),
    );
  }
}
