import type { Cancel, Clock } from '../../src/core/clock.js';
import { Listeners } from '../../src/core/listeners.js';
import type { Random } from '../../src/core/random.js';
import { pick } from '../plant/seeded.js';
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
  /** Told just before an event takes effect, and just after it has ended. */
  readonly changed = new Listeners<ScenarioEvent, 'begins' | 'ended'>();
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
    this.changed.emit(event, 'begins');
    const undo = action();
    let ended = false;
    const end = (): void => {
      if (ended) return;
      ended = true;
      if (undo) undo();
      this.changed.emit(event, 'ended');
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
