import type { Side } from './changeover-machine.js';

/** An amplifier, converter, modem or LNB, as its redundancy group sees it. */
export interface Protected {
  readonly id: string;
  /** `null` while that is not known. */
  readonly healthy: boolean | null;
  /** How it has failed, in words, or `null`. */
  readonly ailment: string | null;
  /** What messages call it, if not its id. */
  readonly name?: string;
}

/** The settings that belong to one place in the signal path, whichever unit is in it. */
export interface PathSettings {
  /** Why the unit on this side could not take them, or `null`. */
  objection(to: Side): string | null;
  /** Notes those of the unit on this side, to be copied later. */
  learn(from: Side): void;
  /** Starts the copy while the switch is still to move. Never throws. */
  prepare(to: Side): void;
  /** The changeover has ended short of the copy, so what was prepared counts for nothing. */
  abandon(): void;
  copy(to: Side): Promise<void>;
}

/** What a changeover needs from the equipment around its switch. */
export interface SlotDuties {
  readonly settings: PathSettings;
  readonly muteLimitMs: number;
  /** A signal is wanted through this place. */
  inUse(): boolean;
  /** Every source of RF in the switch is proven off. */
  cold(): boolean;
  /** Why the switch must stay where it is, or `null`. */
  obstacle(): string | null;
  report(event: string, message: string): void;
}
