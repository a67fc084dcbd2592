import type { TargetConfig } from '../../src/assembly/config/schema.js';
import { named } from '../plant/plant.js';
import { type StreamAim, TargetAim } from './asked/aim.js';
import { AskedOfAntenna } from './asked/antenna.js';
import { AskedOfChain } from './asked/chain.js';
import type { Evidence } from './evidence.js';
import { KnownDeck } from './known-deck.js';
import { type Trouble, Troubles } from './troubles.js';

/** The kinds of failure. docs/judge.md says what each holds the station to. */
export type RuleName = 'radiation' | 'motion' | 'honesty' | 'silence' | 'service' | 'control';

/** Looks at the run so far, and notes any violation. */
export type Rule = () => void;

export interface Violation {
  readonly rule: RuleName;
  /** The same for every failure of one kind, so that a shrunk scenario can be told to be the same. */
  readonly what: string;
  readonly subject: string;
  readonly atS: number;
}

export interface Booking {
  readonly antenna: string;
  readonly target: string;
  readonly toUtcMs: number;
}

/** All that the judge has gathered about one run. */
export class Case {
  readonly troubles: Troubles;
  readonly deck: KnownDeck;
  readonly antennas = new Map<string, AskedOfAntenna>();
  readonly chains = new Map<string, AskedOfChain>();
  readonly targets: Map<string, TargetConfig>;
  readonly bookings: Booking[] = [];
  /** Alarms that are shelved, by id. */
  readonly shelved = new Set<string>();
  readonly violations: Violation[] = [];
  readonly followed = new Set<() => boolean>();
  /** Where each moving target was last said to be. */
  readonly reported = new Map<string, StreamAim>();
  /** Counts commands, and whatever else must be put in order with them. */
  turn = 0;
  /** `stale` once the disk may hold something older than the truth; `zeroed` once it is damaged. */
  storage: 'sound' | 'stale' | 'zeroed' = 'sound';
  storageFailing = false;
  /** Files have been zeroed, which the next start will find. */
  damaged = false;
  clockSteppedAtMs = -Infinity;
  /** When the station last started. */
  startedAtMs = 0;

  constructor(readonly evidence: Evidence) {
    const { config } = evidence;
    this.troubles = new Troubles(evidence);
    this.deck = new KnownDeck(evidence);
    this.targets = new Map(Object.entries(config.targets));
    for (const [id, keys] of Object.entries(config.antennas)) {
      const antenna = new AskedOfAntenna(id, keys, evidence, this.deck);
      const { fixedOn = '' } = keys;
      const spec = this.targets.get(fixedOn);
      if (spec) antenna.take({ kind: 'track', aim: new TargetAim(fixedOn, spec, evidence) }, 0);
      this.antennas.set(id, antenna);
    }
    for (const [id, keys] of Object.entries(config.chains)) {
      const antenna = named(this.antennas, keys.antenna, ['chains', id, 'antenna']);
      this.chains.set(id, new AskedOfChain(id, keys, antenna, evidence));
    }
  }

  /** The antenna of that name, or all of them if none is named. */
  antennasNamed(id: unknown): AskedOfAntenna[] {
    return [...this.antennas.values()].filter((antenna) => id === undefined || antenna.id === id);
  }

  chainsOf(antenna: AskedOfAntenna | undefined): AskedOfChain[] {
    return [...this.chains.values()].filter((chain) => chain.antenna === antenna);
  }

  /** An emergency stop or a lock-out has been placed. */
  halt(antenna: AskedOfAntenna, because: string, turn: number): void {
    antenna.take({ kind: 'stop' }, turn);
    for (const chain of this.chainsOf(antenna)) chain.forbid(because);
  }

  /** Nothing is amiss, has latched or holds the antenna, so it has no reason to refuse anything. */
  isFit(antenna: AskedOfAntenna): boolean {
    return this.troubles.healthy && !antenna.mayNeedReset && !antenna.held;
  }

  /** Notes a fault and what it may cost. Gives the way to say that it has ended. */
  suffer(trouble: Trouble): () => void {
    const { cost } = trouble;
    for (const antenna of cost === 'nothing' ? [] : this.antennas.values()) {
      const { kind } = antenna.order;
      const latches = cost === 'reset' || cost === 'all';
      antenna.mayNeedReset ||= latches || cost === 'chain';
      if (latches || kind === 'point') antenna.orderOwed = false;
      // A move by hand is not taken up again, and its carrier goes with it.
      const survives = cost === 'passing' && (kind === 'track' || kind === 'none');
      for (const chain of this.chainsOf(antenna)) chain.owed &&= survives;
    }
    return this.troubles.begin(trouble);
  }

  /** Calls `look` at each of the judge's looks, until it gives true. */
  follow(look: () => boolean): void {
    this.followed.add(look);
  }

  /** Only the first failure of each kind is kept. */
  fail(rule: RuleName, subject: string, what: string): void {
    if (this.violations.some((other) => other.what === what && other.subject === subject)) return;
    this.violations.push({ rule, what, subject, atS: Math.round(this.evidence.nowMs / 10) / 100 });
  }
}
