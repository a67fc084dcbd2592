import type { CommandResult, Source } from '../../src/station/types.js';
import type { EventOf, ScenarioEvent } from '../bench/event-spec.js';
import type { Keys } from '../bench/load-scenario.js';
import type { AskedOfAntenna } from './asked/antenna.js';
import type { AskedOfChain } from './asked/chain.js';
import type { Case } from './case.js';
import type { Draw } from './sequences/draw.js';

/** A command on its way to the station, with the antenna and the chain that it concerns. */
export interface Hearing {
  readonly command: Keys;
  readonly source: Source;
  readonly turn: number;
  readonly antenna: AskedOfAntenna | undefined;
  readonly chain: AskedOfChain | undefined;
  /** Its sender has the role for it, and nobody else is known to hold the antenna. */
  readonly entitled: boolean;
}

/** Told the answer; `null` if the station crashed first. */
export type OnAnswer = (result: CommandResult | null) => void;

export interface CommandMeaning {
  /** `holder`: it changes what an antenna does, radiates or hears, so only its holder is obeyed. */
  readonly access: 'holder' | 'anyone' | ((command: Keys) => 'holder' | 'anyone');
  /** Notes what it asks for. It is not called for a viewer's commands. */
  readonly heard?: (hearing: Hearing, known: Case) => OnAnswer | void;
}

/** Notes a fault that is about to strike, and gives the way to note its end. */
export type FaultMeaning<Event> = (event: Event, known: Case) => (() => void) | void;

/** Keys of a scenario, merged in the order in which they are drawn. */
export interface Layer {
  readonly name: string;
  readonly keys: Keys;
}

/** A station for sequences to run on. */
export interface StationKind extends Layer {
  /** Only the traits that it names are tried on it; by default all. */
  readonly traits?: readonly string[];
}

/** Something that a station may have as well. */
export interface Trait extends Layer {
  /** The share of the stations that have it. */
  readonly chance: number;
  /** It is drawn only for the seeds from `FIRST_UNUSUAL_SEED` on. */
  readonly unusualMount?: boolean;
  /** Judged by the scenario's keys so far. */
  readonly fits?: (has: (path: string) => unknown) => boolean;
}

/** One step of a sequence. */
export interface Move {
  readonly name: string;
  /** 1 unless said. */
  readonly weight?: number;
  /**
   * An `aim` points the antenna, so a sequence may open with it. A `halt` may countermand that, and
   * a `strike` may hit any step.
   */
  readonly kind?: 'aim' | 'halt' | 'strike';
  readonly fits?: (draw: Draw) => boolean;
  play(draw: Draw): void;
}

/** What one part of the product adds to the judge. List it in features/index.ts. */
export interface Feature {
  readonly stations?: readonly StationKind[];
  readonly traits?: readonly Trait[];
  readonly moves?: readonly Move[];
  readonly commands?: Readonly<Record<string, CommandMeaning>>;
  /** Told of every command but a viewer's, after its own meaning. */
  readonly overheard?: CommandMeaning['heard'];
  /** Several features may give a meaning to one type of event, such as `signal`. */
  readonly faults?: { readonly [Type in ScenarioEvent['type']]?: FaultMeaning<EventOf<Type>> };
}
