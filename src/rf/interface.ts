// What other features know of the transmit chains. They change them by commands.
import type { Directory } from '../station/types.js';

export interface CarrierView {
  readonly state: string;
  readonly requested: boolean;
  /** It was last asked for a target that was being tracked. This is known before the start too. */
  readonly followsTarget: boolean;
  /** Start-up has yet to judge what it found. */
  readonly undecided: boolean;
  /** It is gone unasked, and nobody has dealt with that yet. */
  readonly isLost: boolean;
  readonly history: {
    readonly withdrawnBecause: string | null;
    readonly lost: { readonly cause: string } | null;
    /** The person who muted it, whom no program overrules. */
    readonly mutedBy: string | null;
  };
  /** Differs for each mute by a person, across restarts too. */
  readonly muteStamp: number;
  /** Takes the request back, on the word of this person or of a program. */
  mute(person: string | null): void;
  /** On a person's word, lets programs ask for the carrier again. It ends `carrier-lost` too. */
  handBack(): void;
  /** Raises `carrier-lost` for a carrier that was due on a target, and is off. */
  miss(target: string, cause: string): void;
}

export interface ChainView {
  readonly id: string;
  readonly antenna: { readonly id: string };
  readonly carrier: CarrierView;
}

export type ChainViews = Directory<ChainView>;
