import type { Readings } from '../../equipment/device.js';
import { confined, type Fix, type MovingSpot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { autophase, type Response } from './autophase.js';
import { type ErrorChannels, turned, type TwistedSample } from './error-channels.js';
import type { ProbeSize } from './probe-size.js';
import { StepTrack } from './step.js';
import type { Technique } from './technique.js';

/** Gain and phase drift with temperature. */
const AUTOPHASE_EVERY_MS = 6 * 3_600_000;
/** Error signals that have been missing or constant for this long are tested again. */
const SILENCE_MS = 30_000;
const LARGEST_OFFSET = 0.5;
/** Wind moves the beam by about this much, and is not worth chasing. */
const LEAST_SIGMA = 0.01;

const NO_ANSWER =
  "The feed's error signals do not answer the dish's motion, so it steps on the level instead.";

/**
 * Monopulse and switched lobes: the feed gives the error at once, and the dish need not probe.
 * It steps only to autophase, and those steps track on the level meanwhile.
 */
export class NullSeeking implements Technique {
  trouble: string | null = null;
  private readonly steps: StepTrack;
  private response: Response | null = null;
  private samples: TwistedSample[] = [];
  private failures = 0;
  private phasedAtMs = 0;
  private fixedAtMs = 0;
  private batchFromMs = NaN;

  constructor(
    private readonly sensors: Sensors,
    private readonly channels: ErrorChannels,
    private readonly batchMs: number,
    stepSize: ProbeSize,
  ) {
    this.steps = new StepTrack(sensors, stepSize);
  }

  get probe(): MovingSpot {
    return this.steps.probe;
  }

  get probing(): boolean {
    return this.steps.probing;
  }

  take(sample: LevelSample, readings: Readonly<Readings>): void {
    this.steps.take(sample);
    const error = this.channels.read(readings, sample.atMs);
    const { levels, twistDeg } = this.sensors;
    if (error && sample.levelDbm >= levels.thresholdDbm) this.samples.push({ ...error, twistDeg });
  }

  tick(nowMs: number): Fix | null {
    if (this.response === null) return this.phase(nowMs);
    if (Number.isNaN(this.batchFromMs)) this.batchFromMs = this.fixedAtMs = nowMs;
    if (nowMs - this.batchFromMs < Math.max(this.batchMs, 5 * this.sensors.beatMs)) return null;
    const fix = this.measure(this.response);
    this.samples = [];
    this.batchFromMs = nowMs;
    if (fix !== null) this.fixedAtMs = nowMs;
    const silent =
      fix === null && (this.sensors.levels.isSuspect || nowMs - this.fixedAtMs > SILENCE_MS);
    if (silent || nowMs - this.phasedAtMs > AUTOPHASE_EVERY_MS) this.response = null;
    return fix;
  }

  abandon(): void {
    this.steps.abandon();
    this.samples = [];
    this.batchFromMs = NaN;
  }

  private phase(nowMs: number): Fix | null {
    const fix = this.steps.tick(nowMs, true);
    if (this.steps.probing) return null;
    this.response = autophase(this.samples, this.channels.axes, this.sensors);
    this.phasedAtMs = nowMs;
    this.abandon();
    this.failures = this.response === null ? this.failures + 1 : 0;
    this.trouble = this.failures >= 3 ? NO_ANSWER : null;
    return this.response === null ? fix : null;
  }

  private measure(response: Response): Fix | null {
    const { sensors, samples } = this;
    const first = samples[0]?.fine;
    // Constant signals would drive the dish on for ever.
    if (samples.every(({ fine }) => fine.x === first?.x && fine.y === first.y)) return null;
    let [count, atMs, x, y, xSquare, ySquare] = [0, 0, 0, 0, 0, 0];
    for (const sample of samples) {
      const beam = sensors.beamFor(sample);
      if (beam === null) continue;
      const error = turned(confined(response(sample), LARGEST_OFFSET), sample.twistDeg);
      count++;
      atMs += sample.atMs - sensors.delayMs;
      x += beam.x + error.x;
      y += beam.y + error.y;
      xSquare += (beam.x + error.x) ** 2;
      ySquare += (beam.y + error.y) ** 2;
    }
    if (count < 3) return null;
    const floor = LEAST_SIGMA ** 2 + (sensors.resolution / 3) ** 2;
    const variance = (sum: number, square: number): number =>
      floor + (square - (sum * sum) / count) / (count * (count - 1));
    const { axes } = this.channels;
    return {
      atMs: atMs / count,
      x: x / count,
      y: y / count,
      xVariance: axes === 'y' ? Infinity : variance(x, xSquare),
      yVariance: axes === 'x' ? Infinity : variance(y, ySquare),
    };
  }
}
