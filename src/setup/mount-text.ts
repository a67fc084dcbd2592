// The lines of a first config that describe its mount.
import type { RotatorModel } from '../../drivers/rotator/models.js';
import type { Choices } from './choices.js';

const TRAVEL = '# Travel as the rotator counts it. Widen or narrow it to what your cables allow.';
/** For an axis that leans to each side of its middle. */
const HALF_A_TURN = [0, 180] as const;

const CENTRED = {
  'x-y': {
    keys: ['x', 'y'],
    middle: 'the zenith',
    more: ['orientation: xeyn # X leans east and Y north; with xsye, X south and Y east'],
  },
  'hour-angle': {
    keys: ['hourAngle', 'declination'],
    middle: 'the meridian and the equator',
    more: [],
  },
  polar: {
    keys: ['hourAngle'],
    middle: 'the top of the arc',
    more: [
      '# Calibrate it on three satellites with "boresight ctl calibrate-arc".',
      'polar:',
      '  actuator: jack # or geared',
      '  # pivotsMm: [750, 300] # from the polar axis to each end of the jack',
      '  # extendsTo: west # the way that the beam turns as the jack grows longer',
    ],
  },
};

const nearestIn = (deg: number, [minDeg, maxDeg] = [deg, deg]): number =>
  Math.max(minDeg, Math.min(maxDeg, deg));

function azElLines(model: RotatorModel, choices: Choices): string[] {
  const axisText = (usual: RotatorModel['azimuth'], chosen: Choices['azimuth']): string => {
    const [minDeg, maxDeg] = chosen ?? usual;
    return `{ minDeg: ${minDeg}, maxDeg: ${maxDeg}, speedDegS: ${usual[2]} }`;
  };
  const stowElDeg = model.elevation ? nearestIn(0, choices.elevation) : 0;
  return [
    TRAVEL,
    '# If its zero is not north, add offsetDeg: the true azimuth when it reads 0.',
    `azimuth: ${axisText(model.azimuth, choices.azimuth)}`,
    `elevation: ${model.elevation ? axisText(model.elevation, choices.elevation) : '{ minDeg: 0, maxDeg: 0 } # no such axis'}`,
    `stow: { azDeg: ${nearestIn(180, choices.azimuth)}, elDeg: ${stowElDeg} } # where "park" goes`,
  ];
}

export function mountLines(model: RotatorModel, choices: Choices): string[] {
  const { geometry = 'az-el' } = choices;
  if (geometry === 'az-el') return azElLines(model, choices);
  const { keys, middle, more } = CENTRED[geometry];
  const axes = keys.map((key, index) => {
    const channel = index === 0 ? 'azimuth' : 'elevation';
    const [minDeg, maxDeg] = choices[channel] ?? HALF_A_TURN;
    const [, , speedDegS] = model[channel] ?? model.azimuth;
    const middleDeg = (minDeg + maxDeg) / 2;
    const text = `{ minDeg: ${minDeg}, maxDeg: ${maxDeg}, offsetDeg: ${-middleDeg}, speedDegS: ${speedDegS} }`;
    return { middleDeg, line: `${key}: ${text}` };
  });
  return [
    `geometry: ${geometry}`,
    TRAVEL,
    `# CHECK offsetDeg: it takes the middle of the travel for ${middle}.`,
    ...axes.map(({ line }) => line),
    ...more,
    `stowAxesDeg: [${axes.map(({ middleDeg }) => middleDeg).join(', ')}] # where "park" goes`,
  ];
}
