import {
  applyOffset,
  cosDeg,
  DEG_PER_RAD,
  type Direction,
  type Offset,
  offsetBetween,
  sinDeg,
  wrap360,
} from '../../core/angles.js';

export type Vector = readonly [east: number, north: number, up: number];

export const vectorOf = ({ azDeg, elDeg }: Direction): Vector => [
  cosDeg(elDeg) * sinDeg(azDeg),
  cosDeg(elDeg) * cosDeg(azDeg),
  sinDeg(elDeg),
];

const directionOf = ([east, north, up]: Vector): Direction => ({
  azDeg: wrap360(DEG_PER_RAD * Math.atan2(east, north)),
  elDeg: DEG_PER_RAD * Math.atan2(up, Math.hypot(east, north)),
});

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/**
 * The sky as a mount's axes see it. Any two axes at right angles are azimuth and elevation about a
 * pole, which is the line of the first axis. Near that pole the mount has its keyhole.
 */
export interface Frame {
  /** As a turn about the first axis, and a height toward the pole. */
  fromSky(direction: Direction): Direction;
  toSky(own: Direction): Direction;
  /** Between two directions in the sky: across as the first axis turns, and toward the pole. */
  offsetBetween(from: Direction, to: Direction): Offset;
  applyOffset(from: Direction, offset: Offset): Direction;
  /** The same small angle, counted across and along the vertical, as this frame counts it. */
  offsetFromSky(at: Direction, offset: Offset): Offset;
  /** How far the way to the pole leans from the vertical, clockwise from behind the dish. */
  rollDegAt(direction: Direction): number;
}

/** The frame whose pole is the zenith. */
export const UPRIGHT: Frame = {
  fromSky: (direction) => direction,
  toSky: (own) => own,
  offsetBetween,
  applyOffset,
  offsetFromSky: (_, offset) => offset,
  rollDegAt: () => 0,
};

/** A frame whose pole is elsewhere. It may be a mirror image of the sky's. */
export class TurnedFrame implements Frame {
  /** The beam with the first axis at 0° and at 90°, and with the second at 90°. */
  constructor(
    private readonly zero: Vector,
    private readonly quarter: Vector,
    private readonly pole: Vector,
  ) {}

  fromSky(direction: Direction): Direction {
    const beam = vectorOf(direction);
    return directionOf([dot(beam, this.quarter), dot(beam, this.zero), dot(beam, this.pole)]);
  }

  toSky(own: Direction): Direction {
    const { zero, quarter, pole } = this;
    const beam = vectorOf(own);
    const part = (i: 0 | 1 | 2): number => dot(beam, [quarter[i], zero[i], pole[i]]);
    return directionOf([part(0), part(1), part(2)]);
  }

  offsetBetween(from: Direction, to: Direction): Offset {
    return offsetBetween(this.fromSky(from), this.fromSky(to));
  }

  applyOffset(from: Direction, offset: Offset): Direction {
    return this.toSky(applyOffset(this.fromSky(from), offset));
  }

  offsetFromSky(at: Direction, offset: Offset): Offset {
    return this.offsetBetween(at, applyOffset(at, offset));
  }

  rollDegAt(direction: Direction): number {
    const { crossElDeg, elDeg } = offsetBetween(direction, directionOf(this.pole));
    return DEG_PER_RAD * Math.atan2(crossElDeg, elDeg);
  }
}
