import { wrap360 } from '../../src/core/angles.js';
import type { PointSpec } from '../../src/core/values.js';
import type { AttitudeReadings } from '../../src/equipment/gnss.js';

/** What one message says. An angle that it does not give is left out; an invalid one is NaN. */
export interface AttitudeMessage {
  /** The kind of message. A line often carries the same angle in several kinds. */
  readonly source: string;
  /** Of those kinds, the one with the highest rank is used. */
  readonly rank: number;
  readonly headingDeg?: number | undefined;
  readonly pitchDeg?: number | undefined;
  readonly rollDeg?: number | undefined;
}

export const ATTITUDE_POINTS: Record<keyof AttitudeReadings, PointSpec> = {
  headingDeg: { label: 'Heading', type: 'number', unit: '°' },
  pitchDeg: { label: 'Pitch', type: 'number', unit: '°' },
  rollDeg: { label: 'Roll', type: 'number', unit: '°' },
};

/** Longer than the gap that one lost message leaves at 1 Hz. */
const SOURCE_GONE_MS = 2500;

/** Keeps to one kind of message, since two kinds differ in delay and would repeat each reading. */
class SourceChoice {
  private chosen: AttitudeMessage | undefined;
  private heardAtMs = 0;

  takes(message: AttitudeMessage, nowMs: number): boolean {
    const { chosen } = this;
    const isHeld = chosen !== undefined && nowMs - this.heardAtMs < SOURCE_GONE_MS;
    if (isHeld && message.source !== chosen.source && message.rank <= chosen.rank) return false;
    this.chosen = message;
    this.heardAtMs = nowMs;
    return true;
  }
}

/** Turns the attitude messages of one line into readings. */
export class AttitudeReader {
  private readonly heading = new SourceChoice();
  private readonly tilt = new SourceChoice();

  read(message: AttitudeMessage, nowMs: number): Partial<AttitudeReadings> {
    const { headingDeg, pitchDeg, rollDeg } = message;
    const readings: Partial<AttitudeReadings> = {};
    if (headingDeg !== undefined && this.heading.takes(message, nowMs)) {
      readings.headingDeg = headingDeg >= -180 && headingDeg <= 360 ? wrap360(headingDeg) : null;
    }
    if (pitchDeg !== undefined && rollDeg !== undefined && this.tilt.takes(message, nowMs)) {
      const isValid = Math.abs(pitchDeg) < 90 && Math.abs(rollDeg) < 90;
      readings.pitchDeg = isValid ? pitchDeg : null;
      readings.rollDeg = isValid ? rollDeg : null;
    }
    return readings;
  }
}
