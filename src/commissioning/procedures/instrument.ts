import { cosDeg, type Direction, type Offset } from '../../core/angles.js';
import { type Cancel, type Clock, sleep } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { fromDb, toDb } from '../../link/units.js';
import { type Mount, RATE_SPAN_MS, TICK_MS } from '../../mount/types.js';
import { mean } from './statistics.js';

const LONGEST_SILENCE_MS = 3000;
const LONGEST_MOVE_MS = 2 * 3_600_000;
const FEWEST_SAMPLES = 3;

/** Something to measure on. */
export interface SignalSource {
  readonly name: string;
  /** Its apparent direction, or `null` where that is not known. */
  readonly at: (utcMs: number) => Direction | null;
  /** Its diameter: 0 for a satellite. */
  readonly sizeDeg: number;
  /** A peak below this is not the source. */
  readonly thresholdDbm?: number;
  /** Makes the receiver ready for it. */
  readonly prepare?: () => Promise<void>;
}

export interface Sample {
  readonly levelDbm: number;
  /** Where the beam was by the encoders, as seen from the source. */
  readonly offset: Offset;
}

export interface InstrumentSetup {
  readonly clock: Clock;
  readonly mount: Mount;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  readonly beamwidthDeg: number;
  /** How long each level is averaged. */
  readonly dwellMs: number;
  /** Throws, with the reason, once the procedure must end. Nothing moves after that. */
  readonly check: () => void;
  readonly progress: (share: number, step: string) => void;
}

export function fail(reason: string): never {
  throw new BoresightError('refused', reason);
}

export const shifted = (offset: Offset, crossElDeg: number, elDeg: number): Offset => ({
  crossElDeg: offset.crossElDeg + crossElDeg,
  elDeg: offset.elDeg + elDeg,
});

/** The antenna as a measuring instrument: it moves, waits and reads levels, and throws on trouble. */
export class Instrument {
  readonly clock: Clock;
  readonly mount: Mount;
  readonly beamwidthDeg: number;
  readonly progress: InstrumentSetup['progress'];

  constructor(private readonly setup: InstrumentSetup) {
    this.clock = setup.clock;
    this.mount = setup.mount;
    this.beamwidthDeg = setup.beamwidthDeg;
    this.progress = setup.progress;
  }

  get receiver(): DeviceWith<'receiver'> {
    return this.setup.receiver ?? fail('this antenna has no receiver');
  }

  directionOf(source: SignalSource, utcMs = this.clock.utcMs()): Direction {
    return source.at(utcMs) ?? fail(`the position of ${source.name} is not known`);
  }

  /** It can measure only along its first axis. */
  get hasOneAxis(): boolean {
    return this.mount.geometry.el.fixed;
  }

  /** Offsets count along the mount's own axes. */
  aimAt(source: SignalSource, offset: Offset, utcMs = this.clock.utcMs()): Direction {
    return this.mount.geometry.frame.applyOffset(this.directionOf(source, utcMs), offset);
  }

  reaches(source: SignalSource, offset: Offset): boolean {
    return this.mount.axesFor(this.aimAt(source, offset)) !== null;
  }

  /** Calls `steer` each tick until it returns true. */
  async until(steer: () => boolean, limitMs = LONGEST_MOVE_MS): Promise<void> {
    const { clock, mount } = this;
    const endMs = clock.monotonicMs() + limitMs;
    for (let ticks = 0; ; ticks++) {
      this.setup.check();
      const { fault, axes, feedbackProblem, limit } = mount.status;
      if (fault) fail(fault.message);
      if (!axes) fail(feedbackProblem ?? 'the rotator is offline');
      if (limit && ticks > 1) fail(limit);
      if (clock.monotonicMs() > endMs) fail('the mount did not get there');
      // Until its next tick, the mount's status still describes the previous demand.
      if (steer() && ticks > 1) return;
      await sleep(clock, TICK_MS);
    }
  }

  wait(forMs: number, steer?: () => void): Promise<void> {
    const endMs = this.clock.monotonicMs() + forMs;
    return this.until(() => {
      steer?.();
      return this.clock.monotonicMs() >= endMs;
    }, Infinity);
  }

  moveTo(axes: AxisAngles): Promise<void> {
    return this.until(() => {
      this.mount.goTo(axes);
      return this.mount.status.arrived;
    });
  }

  /** One tick of following a moving direction. */
  follow(path: (utcMs: number) => Direction): void {
    const utcMs = this.clock.utcMs();
    this.mount.follow({ ...path(utcMs), soon: path(utcMs + RATE_SPAN_MS), precise: true }, null);
  }

  /** Each level, with where the beam was when it was taken, and when. */
  listen(take: (levelDbm: number, beam: Direction, utcMs: number) => void): {
    cancel: Cancel;
    checkHeard: () => void;
  } {
    const { clock, mount, receiver } = this;
    const { delayMs, sampleMs } = receiver.receiver.capabilities;
    const fromMs = clock.monotonicMs();
    let heardMs = fromMs;
    return {
      cancel: receiver.onReading(({ levelDbm }, atMs) => {
        const takenMs = atMs - delayMs;
        if (typeof levelDbm !== 'number') return;
        heardMs = atMs;
        const beam = takenMs - sampleMs < fromMs ? null : mount.directionAt(takenMs);
        if (beam) take(levelDbm, beam, clock.utcMs() - (clock.monotonicMs() - takenMs));
      }),
      checkHeard() {
        if (clock.monotonicMs() - heardMs < LONGEST_SILENCE_MS + 2 * sampleMs) return;
        fail(`the signal was lost: ${receiver.id} gives no level`);
      },
    };
  }

  /** Goes to an offset from the source and averages the level there. `share` shortens the dwell. */
  async measure(source: SignalSource, offset: Offset, share = 1): Promise<Sample> {
    const { clock, mount } = this;
    if (!this.reaches(source, offset))
      fail(`measuring on ${source.name} would pass a limit of the mount`);
    const path = (utcMs: number): Direction => this.aimAt(source, offset, utcMs);
    await this.until(() => {
      this.follow(path);
      return mount.status.arrived;
    });
    const samples: Sample[] = [];
    const { cancel, checkHeard } = this.listen((levelDbm, beam, utcMs) => {
      const from = source.at(utcMs);
      if (from) samples.push({ levelDbm, offset: mount.geometry.frame.offsetBetween(from, beam) });
    });
    const endMs = clock.monotonicMs() + share * this.setup.dwellMs;
    await this.until(() => {
      checkHeard();
      this.follow(path);
      return clock.monotonicMs() >= endMs && samples.length >= FEWEST_SAMPLES;
    }).finally(cancel);
    return {
      levelDbm: toDb(mean(samples.map(({ levelDbm }) => fromDb(levelDbm)))),
      offset: {
        crossElDeg: mean(samples.map(({ offset }) => offset.crossElDeg)),
        elDeg: this.hasOneAxis ? 0 : mean(samples.map(({ offset }) => offset.elDeg)),
      },
    };
  }

  /** The noise of empty sky beside the source, at the same elevation where the axes allow. */
  async measureBeside(source: SignalSource, peak: Offset): Promise<number> {
    const asideDeg = Math.min(Math.max(12 * this.beamwidthDeg, 3), 80);
    if (this.hasOneAxis) {
      const way = this.reaches(source, shifted(peak, asideDeg, 0)) ? 1 : -1;
      return (await this.measure(source, shifted(peak, way * asideDeg, 0), 2)).levelDbm;
    }
    const turnDeg = Math.min(asideDeg / cosDeg(this.directionOf(source).elDeg), 120);
    const sides = [turnDeg, -turnDeg].map((deg) => turned(source, deg, 0));
    const beside = sides.find((side) => this.reaches(side, peak)) ?? turned(source, turnDeg, 0);
    return (await this.measure(beside, peak, 2)).levelDbm;
  }
}

/** The source as it would be if it stood elsewhere by these angles. */
export function turned(source: SignalSource, azDeg: number, elDeg: number): SignalSource {
  return {
    ...source,
    at(utcMs) {
      const real = source.at(utcMs);
      return real && { azDeg: real.azDeg + azDeg, elDeg: real.elDeg + elDeg };
    },
  };
}
