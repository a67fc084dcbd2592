import type { Antenna } from '../../../antenna/interface.js';
import type { Store } from '../../../station/store.js';
import type { CarrierMemory } from './carrier-memory.js';
import type { Exciter } from '../exciter.js';
import { describeInterlock, type Interlocks } from '../interlocks/interlocks.js';
import type { Lineup } from '../lineup.js';

export interface TakeoverSetup {
  readonly store: Store;
  readonly antenna: Antenna;
  readonly lineup: Lineup;
  readonly exciter: Exciter;
  readonly interlocks: Interlocks;
  /** A device that the interlocks read is known to be offline, so there is no point in waiting. */
  blind(): boolean;
}

export type Finding = 'wait' | 'keep' | 'off' | { readonly lostBecause: string };

/** Judges what start-up finds. It never turns RF on: a carrier is kept only if it is radiating now. */
export class Takeover {
  /** Whether the carrier was asked for when the daemon stopped. */
  readonly expected: boolean;
  /** What bars keeping a carrier whatever the interlocks say; `undefined` until one is found. */
  private objection: string | null | undefined;
  private doubtAtStart: string | null = null;

  constructor(
    private readonly setup: TakeoverSetup,
    private readonly memory: CarrierMemory,
  ) {
    this.expected = memory.value?.state === 'requested';
  }

  /** A doubt that arises later may only mean that the receiver has not had time to hear. */
  start(): void {
    this.doubtAtStart = this.setup.antenna.doubt;
  }

  /** Gives an idle antenna back the aim of a carrier that is found on the air. */
  claimAim(): void {
    if (this.objection === undefined && this.transmitting === true) this.objection = this.object();
  }

  /** While `patient`, readings that are missing are waited for. */
  judge(patient: boolean): Finding {
    const { interlocks } = this.setup;
    const { transmitting, objection } = this;
    if (objection) return { lostBecause: `found on at start-up, but ${objection}` };
    const tripped = this.setup.blind() || interlocks.all.some(({ state }) => state === 'tripped');
    const doubtful = transmitting === null || interlocks.inhibits.length > 0;
    if (doubtful && !tripped && transmitting !== false && patient) return 'wait';
    if (transmitting === true) {
      const causes = interlocks.active.map(describeInterlock).join(', ');
      return doubtful
        ? { lostBecause: `found on at start-up, but inhibited by ${causes}` }
        : 'keep';
    }
    if (this.memory.damaged) return { lostBecause: 'its stored state could not be read' };
    return this.expected ? { lostBecause: 'the daemon stopped while it was asked for' } : 'off';
  }

  private get transmitting(): boolean | null {
    const { lineup, exciter } = this.setup;
    return lineup.permit?.relay.value === false || exciter.off ? false : lineup.transmitting;
  }

  private object(): string | null {
    const { antenna, store } = this.setup;
    const { value, damaged } = this.memory;
    if (damaged) return 'its stored state could not be read';
    if (store.failure) return 'the disk takes no writes, so a mute may be forgotten';
    if (this.doubtAtStart !== null) return 'its pointing is in doubt';
    if (value === null || (value.aim !== null && antenna.aim.restore(value.aim))) return null;
    return 'the antenna no longer has the aim that it was asked for';
  }
}
