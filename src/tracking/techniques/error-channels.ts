import { cosDeg, sinDeg } from '../../core/angles.js';
import type { Readings } from '../../equipment/device.js';
import type { Feed } from '../../equipment/receiver.js';
import type { Spot } from '../beam.js';

/** One sample of a feed's error signals, in its own units. */
export interface ErrorSample {
  readonly atMs: number;
  readonly fine: Spot;
  /** Phase monopulse only: the inner pair, which tells which turn the outer pair is on. */
  readonly coarse: Spot | null;
}

/** The same with the dish's twist at the time, since the signals lie along the dish's own axes. */
export interface TwistedSample extends ErrorSample {
  readonly twistDeg: number;
}

/** Turns a spot clockwise. */
export const turned = ({ x, y }: Spot, byDeg: number): Spot => ({
  x: x * cosDeg(byDeg) + y * sinDeg(byDeg),
  y: y * cosDeg(byDeg) - x * sinDeg(byDeg),
});

export type Axes = 'x' | 'y' | 'both';

export interface ErrorChannels {
  readonly axes: Axes;
  read(readings: Readonly<Readings>, atMs: number): ErrorSample | null;
}

const number = (value: number | null | undefined): number => value ?? NaN;
const across = (r: Readonly<Readings>): number => number(r.lobeRightDbm) - number(r.lobeLeftDbm);
const upward = (r: Readonly<Readings>): number => number(r.lobeUpDbm) - number(r.lobeDownDbm);

function sample(atMs: number, x: number, y: number, coarse: Spot | null): ErrorSample | null {
  const valid = Number.isFinite(x + y + (coarse ? coarse.x + coarse.y : 0));
  return valid ? { atMs, fine: { x, y }, coarse } : null;
}

export const ERROR_CHANNELS: Readonly<Record<Exclude<Feed, 'single'>, ErrorChannels>> = {
  'lobes-azimuth': { axes: 'x', read: (r, atMs) => sample(atMs, across(r), 0, null) },
  'lobes-elevation': { axes: 'y', read: (r, atMs) => sample(atMs, 0, upward(r), null) },
  'lobes-four': { axes: 'both', read: (r, atMs) => sample(atMs, across(r), upward(r), null) },
  'monopulse-amplitude': {
    axes: 'both',
    read: (r, atMs) => sample(atMs, number(r.deltaAz), number(r.deltaEl), null),
  },
  'monopulse-phase': {
    axes: 'both',
    read: (r, atMs) =>
      sample(atMs, number(r.phaseOuterAzDeg), number(r.phaseOuterElDeg), {
        x: number(r.phaseInnerAzDeg),
        y: number(r.phaseInnerElDeg),
      }),
  },
};
