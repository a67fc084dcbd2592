import type { Cancel, Clock } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { pick } from '../plant/spec.js';
import type { ScenarioEvent } from './event-spec.js';

/** Does what an event says. One that lasts gives the way to end it. */
export type Action = () => Cancel | void;

export interface PastEvent {
  readonly type: ScenarioEvent['type'];
  readonly atS: number;
  readonly durationS: number | undefined;
}

/** Fires events at their times, ends those that last, and repeats those that recur. */
export class Timeline {
  readonly past: PastEvent[] = [];
  private readonly timers = new Set<unknown>();

  constructor(
    private readonly clock: Clock,
    private readonly elapsedMs: () => number,
  ) {}

  /** Times count from `originS`. A time that the seed picks is picked afresh for each repeat. */
  schedule(event: ScenarioEvent, action: Action, random: Random, originS = 0): void {
    this.after((originS + pick(event.atS, random)) * 1000 - this.elapsedMs(), () => {
      if (event.everyS) this.schedule(event, action, random, originS + event.everyS);
      this.fire(event, action);
    });
  }

  fire(event: ScenarioEvent, action: Action): Cancel {
    const durationS = 'durationS' in event ? event.durationS : undefined;
    this.past.push({ type: event.type, atS: this.elapsedMs() / 1000, durationS });
    let undo = action();
    const end = (): void => {
      if (undo) undo();
      undo = undefined;
    };
    if (durationS !== undefined) this.after(durationS * 1000, end);
    return end;
  }

  stop(): void {
    for (const timer of this.timers) this.clock.clearTimeout(timer);
    this.timers.clear();
  }

  private after(delayMs: number, task: () => void): void {
    const timer = this.clock.setTimeout(() => {
      this.timers.delete(timer);
      task();
    }, delayMs);
    this.timers.add(timer);
  }
}
