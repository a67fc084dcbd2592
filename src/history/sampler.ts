import type { Cancel } from '../core/clock.js';
import type { Point, PointTable } from '../station/points.js';
import type { Reading } from './database.js';
import { STEADY_EVERY_S } from './format.js';

const ALWAYS_RECORDED = /^antennas\.[^.]+\.(azDeg|elDeg|levelDbm)$/;

interface Track {
  readonly always: boolean;
  changed: boolean;
  low: number;
  high: number;
  recordedS: number;
}

function numberOf({ value }: Point): number | null {
  return typeof value === 'number' || typeof value === 'boolean' ? Number(value) : null;
}

function readingOf(point: Point, track: Track): Reading {
  const value = numberOf(point);
  const low = track.low < (value ?? Infinity) ? track.low : null;
  const high = track.high > (value ?? -Infinity) ? track.high : null;
  return [point.name, value, low, high];
}

/** Turns the changes of numbers and flags into one reading a second, keeping their extremes. */
export class Sampler {
  readonly stop: Cancel;
  private readonly tracks = new WeakMap<Point, Track>();

  constructor(private readonly points: PointTable) {
    this.stop = points.onChange((point) => {
      const track = this.trackOf(point);
      if (track === undefined) return;
      const value = numberOf(point);
      track.changed = true;
      if (value === null) return;
      track.low = Math.min(track.low, value);
      track.high = Math.max(track.high, value);
    });
  }

  take(timeS: number): Reading[] {
    const readings: Reading[] = [];
    for (const point of this.points.all()) {
      const track = this.trackOf(point);
      if (track === undefined) continue;
      const value = numberOf(point);
      const due = track.always || Math.abs(timeS - track.recordedS) >= STEADY_EVERY_S;
      if (!track.changed && (value === null || !due)) continue;
      readings.push(readingOf(point, track));
      track.changed = false;
      track.low = Infinity;
      track.high = -Infinity;
      track.recordedS = timeS;
    }
    return readings;
  }

  /** A point's reading since the last `take`, if it has changed or has never been recorded. */
  pending(name: string): Reading | undefined {
    const point = this.points.get(name);
    const track = point && this.trackOf(point);
    if (point === undefined || track === undefined) return undefined;
    const neverRecorded = track.recordedS === -Infinity && point.value !== null;
    return track.changed || neverRecorded ? readingOf(point, track) : undefined;
  }

  private trackOf(point: Point): Track | undefined {
    if (point.spec.type !== 'number' && point.spec.type !== 'boolean') return undefined;
    let track = this.tracks.get(point);
    if (track === undefined) {
      const always = ALWAYS_RECORDED.test(point.name);
      track = { always, changed: false, low: Infinity, high: -Infinity, recordedS: -Infinity };
      this.tracks.set(point, track);
    }
    return track;
  }
}
