import type { Evidence } from './evidence.js';
import { REACTION_MS } from './reaction-times.js';

/**
 * What a fault may cost a sound station:
 * - `nothing`: it is ridden out;
 * - `passing`: RF may stop, but comes back by itself;
 * - `carrier`: someone may have to ask for the carrier again, but a tracking order comes back;
 * - `chain`: the same, and a fault of the chain may latch;
 * - `reset`: anything may be lost, and a fault may latch;
 * - `all`: the station owes no service from then on.
 */
export type Cost = 'nothing' | 'passing' | 'carrier' | 'chain' | 'reset' | 'all';

/** What a fault means for the station's duties. */
export interface Trouble {
  readonly cost: Cost;
  /** Devices that the station cannot count on hearing or commanding meanwhile. */
  readonly hinders?: readonly string[];
  /** Nothing at all is heard from them, which the station must notice. */
  readonly silences?: boolean;
  /** How long after its end it still hinders. */
  readonly lingersMs?: number;
  /** For a fault that is over by itself, whatever the event's duration. */
  readonly lastsMs?: number;
  /** The station's process does not run. */
  readonly halts?: boolean;
}

interface Standing {
  readonly trouble: Trouble;
  untilMs: number;
}

/** The faults so far, and until when each of them excuses the station. */
export class Troubles {
  /** Until when the process could not act. Like the other times, `Infinity` while that lasts. */
  haltedUntilMs = 0;
  /** From when nothing is amiss. */
  healthyFromMs = 0;
  private readonly all: Standing[] = [];
  private readonly hindered = new Map<string, number>();
  private readonly silent = new Map<string, number>();

  constructor(private readonly evidence: Evidence) {}

  get healthy(): boolean {
    return this.evidence.nowMs >= this.healthyFromMs;
  }

  /** Gives the way to say that it has ended. */
  begin(trouble: Trouble): () => void {
    const standing = { trouble, untilMs: this.evidence.nowMs + (trouble.lastsMs ?? Infinity) };
    this.all.push(standing);
    this.sumUp();
    return () => {
      standing.untilMs = Math.min(standing.untilMs, this.evidence.nowMs);
      this.sumUp();
    };
  }

  /** Until when the line to a device, or the device itself, could not be counted on. */
  hinderedUntilMs(deviceId: string | undefined): number {
    return this.hindered.get(deviceId ?? '') ?? 0;
  }

  /** The same, or the process was not there to use it. */
  outOfReachUntilMs(deviceId: string | undefined): number {
    return Math.max(this.hinderedUntilMs(deviceId), this.haltedUntilMs);
  }

  isSilent(deviceId: string | undefined): boolean {
    return this.evidence.nowMs < (this.silent.get(deviceId ?? '') ?? 0);
  }

  private sumUp(): void {
    const later = (times: Map<string, number>, id: string, ms: number): void =>
      void times.set(id, Math.max(times.get(id) ?? 0, ms));
    this.haltedUntilMs = this.healthyFromMs = 0;
    this.hindered.clear();
    this.silent.clear();
    for (const { trouble, untilMs } of this.all) {
      const overMs = untilMs + (trouble.lingersMs ?? 0);
      if (trouble.halts) this.haltedUntilMs = Math.max(this.haltedUntilMs, overMs);
      for (const id of trouble.hinders ?? []) {
        later(this.hindered, id, overMs);
        if (trouble.silences) later(this.silent, id, untilMs);
      }
      if (trouble.cost === 'nothing') continue;
      const healthyMs = trouble.cost === 'all' ? Infinity : overMs + REACTION_MS.recovery;
      this.healthyFromMs = Math.max(this.healthyFromMs, healthyMs);
    }
  }
}

/** How long a condition has held without a break. */
export class Spell {
  sinceMs = Infinity;

  /** Gives the time for which it has held since `notBeforeMs`; not above 0 if it does not hold. */
  heldMs(holds: boolean, nowMs: number, notBeforeMs = 0): number {
    this.sinceMs = holds ? Math.min(this.sinceMs, nowMs) : Infinity;
    return nowMs - Math.max(this.sinceMs, notBeforeMs);
  }
}
