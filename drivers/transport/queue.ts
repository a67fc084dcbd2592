import { BoresightError } from '../../src/core/errors.js';
import type { Exchange } from './exchange.js';

export interface Job {
  readonly exchange: Exchange<unknown>;
  readonly resolve: (answer: never) => void;
  readonly reject: (error: unknown) => void;
}

const MAX_WAITING = 256;

const rankOf = ({ exchange: { priority } }: Job): number =>
  priority === 'urgent' ? 0 : priority === 'poll' ? 2 : 1;

export const isUrgent = (job: Job): boolean => job.exchange.priority === 'urgent';

/** The requests that wait for a line: the urgent first, then commands, then polls. */
export class JobQueue {
  private readonly waiting: Job[] = [];
  /** A unit that did not answer is left alone this long, so its late answer meets no request. */
  private readonly restingUntilMs = new Map<unknown, number>();

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  /** False if too many are waiting. There is always room for an urgent one. */
  add(job: Job): boolean {
    const { waiting } = this;
    const rank = rankOf(job);
    if (job.exchange.replaces !== undefined) this.supersede(job.exchange, rank);
    if (!isUrgent(job) && waiting.length >= MAX_WAITING) return false;
    let at = waiting.length;
    while (at > 0 && rankOf(waiting[at - 1] as Job) > rank) at--;
    if (at === waiting.length) waiting.push(job);
    else waiting.splice(at, 0, job);
    return true;
  }

  rest(unit: unknown, untilMs: number): void {
    this.restingUntilMs.set(unit, untilMs);
  }

  /** Takes the first job that may leave now, or else gives the time at which one may. */
  take(nowMs: number, lineFreeAtMs: number): Job | number {
    let soonestMs = Infinity;
    for (let at = 0; at < this.waiting.length; at++) {
      const job = this.waiting[at] as Job;
      const restMs = isUrgent(job) ? 0 : this.restingUntilMs.get(job.exchange.unit);
      const readyMs = Math.max(lineFreeAtMs, restMs ?? 0);
      if (readyMs <= nowMs + 1e-3) {
        if (at === 0) this.waiting.shift();
        else this.waiting.splice(at, 1);
        return job;
      }
      soonestMs = Math.min(soonestMs, readyMs);
    }
    return soonestMs;
  }

  takeAll(): Job[] {
    return this.waiting.splice(0);
  }

  private supersede({ unit, replaces }: Exchange<unknown>, rank: number): void {
    // A stop that waits is never displaced by a set-point.
    const at = this.waiting.findIndex(
      (job) =>
        job.exchange.replaces === replaces && job.exchange.unit === unit && rankOf(job) >= rank,
    );
    if (at < 0) return;
    const [job] = this.waiting.splice(at, 1);
    job?.reject(new BoresightError('superseded', 'a newer request took its place'));
  }
}
