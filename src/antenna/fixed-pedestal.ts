import { applyOffset, type Direction, offsetBetween } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { DeviceWith, Readings } from '../equipment/device.js';
import type { AxisAngles, Rotator } from '../equipment/rotator.js';
import { TICK_MS } from '../mount/types.js';
import { SIDEREAL_DAY_MS } from '../tracking/estimation/slow-models.js';
import type { Prediction } from '../tracking/prediction.js';

const SAMPLES_A_DAY = 24;

const refuse = (): Promise<never> =>
  Promise.reject(new BoresightError('unsupported', 'a fixed antenna has no drive'));

/** An installer aims at the middle of a satellite's daily figure. `null` while that is not known. */
export function meanDirection({ exactlyAt }: Prediction, utcMs: number): Direction | null {
  const now = exactlyAt(utcMs);
  if (now === null) return null;
  const offsets = Array.from({ length: SAMPLES_A_DAY }, (_, sample) =>
    offsetBetween(now, exactlyAt(utcMs + (sample * SIDEREAL_DAY_MS) / SAMPLES_A_DAY) ?? now),
  );
  const mean = (key: 'crossElDeg' | 'elDeg'): number =>
    offsets.reduce((sum, offset) => sum + offset[key], 0) / SAMPLES_A_DAY;
  return applyOffset(now, { crossElDeg: mean('crossElDeg'), elDeg: mean('elDeg') });
}

/** Takes the rotator's place on a fixed antenna: it gives the direction that the config declares. */
export class FixedPedestal implements DeviceWith<'rotator'> {
  readonly driver = 'fixed';
  readonly points = {};
  readonly online = true;
  readonly offlineReason = null;
  readonly values: Readings = {};
  readonly set = refuse;
  readonly rotator: Rotator = {
    capabilities: {
      resolutionDeg: 0.001,
      hasElevation: true,
      hasPolarisation: false,
      hasFeedback: true,
      takesRate: false,
      watchOnly: true,
      pollMs: TICK_MS,
      commandMs: TICK_MS,
      azRangeDeg: [-720, 720],
      elRangeDeg: [-90, 210],
    },
    moveTo: refuse,
    stop: refuse,
  };
  private readonly listeners = new Set<(readings: Readonly<Readings>, atMs: number) => void>();
  private axes: AxisAngles | null = null;

  /** `locate` is asked until it knows, and its answer stands until the next start. */
  constructor(
    readonly id: string,
    private readonly locate: () => AxisAngles | null,
  ) {}

  onReading(listener: (readings: Readonly<Readings>, atMs: number) => void): Cancel {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  onStatus(): Cancel {
    return () => undefined;
  }

  tick(nowMs: number): void {
    this.axes ??= this.locate();
    if (this.axes === null) return;
    Object.assign(this.values, this.axes);
    for (const listener of this.listeners) listener(this.values, nowMs);
  }
}
