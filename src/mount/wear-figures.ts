import type { Geometry } from './geometry/geometry.js';
import type { AxisWear, Figure, Wear } from './wear.js';

export interface NamedFigure {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly figure: Figure;
  /** A level seems to come early where the positions come later still. */
  readonly mayBeNegative?: boolean;
}

const AXIS_FIGURES = [
  ['deadBandDeg', 'DeadBandDeg', 'dead band', '°'],
  ['backlashDeg', 'BacklashDeg', 'backlash', '°'],
  ['unseenBacklashDeg', 'UnseenBacklashDeg', 'backlash beyond the sensor', '°'],
  ['coastDeg', 'CoastDeg', 'coasting', '°'],
  ['speedDegS', 'SpeedDegS', 'speed', '°/s'],
] as const;

const ANTENNA_FIGURES = [
  ['levelSampleMs', 'Time between levels', 'ms'],
  ['levelDelayMs', 'Delay of the level', 'ms'],
  ['levelFilterMs', 'Filter on the level', 'ms'],
  ['beamAcrossDeg', 'Beamwidth across', '°'],
  ['beamUpDeg', 'Beamwidth upward', '°'],
] as const;

/** Every figure, by the name that it has as a point and on disk. */
export function figuresOf(wear: Wear, { az, el }: Geometry): NamedFigure[] {
  const ofAxis = (prefix: string, title: string, axis: AxisWear): NamedFigure[] =>
    AXIS_FIGURES.map(([key, name, label, unit]) => ({
      name: prefix + name,
      label: `${title} ${label}`,
      unit,
      figure: axis[key],
    }));
  return [
    ...ofAxis('az', az.title, wear.az),
    ...ofAxis('el', el.title, wear.el),
    ...ANTENNA_FIGURES.map(([name, label, unit]) => ({
      name,
      label,
      unit,
      figure: wear[name],
      mayBeNegative: name === 'levelDelayMs',
    })),
  ];
}
