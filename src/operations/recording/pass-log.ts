import type { Antenna } from '../../antenna/interface.js';
import type { Phase } from '../../tracking/types.js';
import type { Context } from '../context.js';
import { type PassFigures, type PassPlot, passTopic, plotTopic } from './topics.js';

const MOST_STEPS = 120;
const WRITE_EVERY_MS = 1000;
const ON_TARGET: readonly Phase[] = ['acquiring', 'tracking', 'coasting'];

const rounded = (value: number, digits: number): number | null =>
  Number.isFinite(value) ? Number(value.toFixed(digits)) : null;

/** Each pair of steps as one. */
const halved = (steps: number[], pick: (...values: number[]) => number): number[] =>
  Array.from({ length: steps.length / 2 }, (_, at) => pick(...steps.slice(2 * at, 2 * at + 2)));

/** The figures of one pass, gathered at each tick. */
class PassTally {
  private lastMs: number;
  private maxElDeg = -Infinity;
  private lockedMs: number | null = null;
  private firstLockMs = NaN;
  private readonly level = { count: 0, sum: 0, min: Infinity, max: -Infinity };
  private readonly error = { count: 0, squares: 0, max: -Infinity };
  private stepS = 1;
  private levels: number[] = [];
  private errors: number[] = [];

  constructor(
    readonly target: string,
    private readonly mode: string,
    private readonly startMs: number,
  ) {
    this.lastMs = startMs;
  }

  add(antenna: Antenna, nowMs: number): void {
    const { locked, demand, prediction } = antenna.controller.status;
    const levelDbm = antenna.receiver?.values.levelDbm ?? null;
    const errorDeg = antenna.pointingErrorDeg(demand);
    const { level, error } = this;
    this.maxElDeg = Math.max(this.maxElDeg, prediction?.elDeg ?? -Infinity);
    if (antenna.receiver) this.lockedMs = (this.lockedMs ?? 0) + (locked ? nowMs - this.lastMs : 0);
    this.lastMs = nowMs;
    if (locked && Number.isNaN(this.firstLockMs)) this.firstLockMs = nowMs - this.startMs;
    if (locked && levelDbm !== null) {
      level.count++;
      level.sum += levelDbm;
      level.min = Math.min(level.min, levelDbm);
      level.max = Math.max(level.max, levelDbm);
    }
    if (errorDeg !== null) {
      error.count++;
      error.squares += errorDeg ** 2;
      error.max = Math.max(error.max, errorDeg);
    }
    this.plotAt((nowMs - this.startMs) / 1000, levelDbm ?? Infinity, errorDeg ?? -Infinity);
  }

  figures(): PassFigures {
    const { level, error } = this;
    return {
      target: this.target,
      mode: this.mode,
      maxElDeg: rounded(this.maxElDeg, 1),
      lockedS: rounded((this.lockedMs ?? NaN) / 1000, 1),
      firstLockAfterS: rounded(this.firstLockMs / 1000, 1),
      meanLevelDbm: rounded(level.sum / level.count, 2),
      minLevelDbm: rounded(level.min, 2),
      maxLevelDbm: rounded(level.max, 2),
      rmsErrorDeg: rounded(Math.sqrt(error.squares / error.count), 4),
      maxErrorDeg: rounded(error.max, 4),
    };
  }

  plot(): PassPlot {
    return {
      stepS: this.stepS,
      levelDbm: this.levels.map((dbm) => rounded(dbm, 1)),
      errorDeg: this.errors.map((deg) => rounded(deg, 3)),
    };
  }

  private plotAt(timeS: number, levelDbm: number, errorDeg: number): void {
    while (this.levels.length <= timeS / this.stepS) {
      if (this.levels.length < MOST_STEPS) {
        this.levels.push(Infinity);
        this.errors.push(-Infinity);
      } else {
        this.levels = halved(this.levels, Math.min);
        this.errors = halved(this.errors, Math.max);
        this.stepS *= 2;
      }
    }
    const at = this.levels.length - 1;
    this.levels[at] = Math.min(this.levels[at] as number, levelDbm);
    this.errors[at] = Math.max(this.errors[at] as number, errorDeg);
  }
}

/**
 * Gives the function that, at each tick, keeps an antenna's passes in the ledger. A pass begins when
 * the dish meets a moving satellite, and ends when that sets or the order does.
 */
export function logPasses({ ledger, clock }: Context, antenna: Antenna): () => void {
  const [figuresAt, plotAt] = [passTopic(antenna.id), plotTopic(antenna.id)];
  let pass: PassTally | null = null;
  let dueMs = 0;
  const write = (tally: PassTally): void => {
    ledger.amend(figuresAt, tally.figures());
    ledger.amend(plotAt, tally.plot());
  };
  return () => {
    const nowMs = clock.monotonicMs();
    const { order } = antenna;
    const { phase, prediction } = antenna.controller.status;
    const risen = phase !== 'waiting' && (prediction?.elDeg ?? -90) >= 0;
    const tracked =
      order.kind === 'track' && order.target.motion === 'orbit' && risen ? order : null;
    if (pass && (pass.target !== tracked?.targetId || !ledger.isOpen(figuresAt))) {
      write(pass);
      ledger.end(figuresAt);
      ledger.end(plotAt);
      pass = null;
    }
    if (pass === null && tracked && ON_TARGET.includes(phase)) {
      pass = new PassTally(tracked.targetId, tracked.mode, nowMs);
      ledger.begin(figuresAt, pass.figures());
      ledger.begin(plotAt, pass.plot());
    }
    if (pass === null) return;
    pass.add(antenna, nowMs);
    if (nowMs < dueMs) return;
    dueMs = nowMs + WRITE_EVERY_MS;
    write(pass);
  };
}
