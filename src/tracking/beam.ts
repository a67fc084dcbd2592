// Closed-loop tracking counts angles in half-power beamwidths, so that one tuning serves every dish.

/** A small angle on the sky, in beamwidths: `x` toward larger azimuth, `y` up. */
export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** A spot and its rates, in beamwidths a second. */
export interface MovingSpot extends Spot {
  readonly xRate: number;
  readonly yRate: number;
}

/** Where the target was measured to be. An axis that was not measured has infinite variance. */
export interface Fix extends Spot {
  readonly atMs: number;
  readonly xVariance: number;
  readonly yVariance: number;
}

export const CENTRE: MovingSpot = { x: 0, y: 0, xRate: 0, yRate: 0 };

/** Near its peak the beam loses this many dB times the square of the offset. */
export const LOSS_DB = 12;

export const lengthOf = ({ x, y }: Spot): number => Math.sqrt(x * x + y * y);

export const distance = (a: Spot, b: Spot): number =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

export const still = ({ x, y }: Spot): MovingSpot => ({ x, y, xRate: 0, yRate: 0 });

/** The nearest spot that is no further than `radius` from the centre. */
export function confined(spot: Spot, radius: number): Spot {
  const scale = radius / lengthOf(spot);
  return scale >= 1 ? spot : { x: spot.x * scale, y: spot.y * scale };
}
