import type { ChainView, ChainViews } from '../../rf/interface.js';
import { isPerson } from '../../station/gate/sources.js';
import type { Source } from '../../station/types.js';
import type { Context } from '../context.js';
import type { Job } from '../interface.js';
import type { ServiceConfig } from './config.js';
import { ServiceEquipment } from './equipment.js';
import { Steps } from './steps.js';
import { ServiceWatch } from './watch.js';

/** A service's equipment, steps and watch, for one job. */
export class ServiceRun {
  readonly equipment: ServiceEquipment;
  readonly steps: Steps;
  readonly watch: ServiceWatch;
  /** Whose word ends it. The mute goes out under that name. */
  endedBy: Source | undefined;
  private missed: { cause: string; chains: readonly ChainView[] } | null = null;

  constructor(
    readonly job: Job,
    own: ServiceConfig,
    chains: ChainViews,
    context: Context,
  ) {
    const config = job.trial ?? own;
    this.equipment = new ServiceEquipment(config, chains, context);
    this.steps = new Steps(config, job, this.equipment, context.gate);
    this.watch = new ServiceWatch(this.equipment, job.target);
  }

  /** Its order and its requests stand, so it comes back by itself. */
  get stands(): boolean {
    return this.equipment.tracks(this.job.target) && this.equipment.unasked === undefined;
  }

  get interruptedBy(): string | null {
    const { muted, antenna } = this.equipment;
    const { orderSource } = antenna;
    const isAnothers = isPerson(orderSource) && orderSource !== this.job.source;
    const mover = isAnothers ? orderSource?.name : undefined;
    return muted?.carrier.history.mutedBy ?? mover ?? null;
  }

  /** A mute that is not confirmed raises the chain's own alarm. */
  silence(): void {
    this.steps.mute().catch(() => undefined);
  }

  miss(cause: string): void {
    this.missed = { cause, chains: this.equipment.chains };
  }

  /** Tells each chain of a missed carrier, once start-up has judged what it found there. */
  tellMissed(): void {
    if (this.missed === null) return;
    const { cause, chains } = this.missed;
    const unsettled = chains.filter(
      ({ carrier }) => carrier.undecided || carrier.state === 'muting',
    );
    for (const chain of chains)
      if (!unsettled.includes(chain)) chain.carrier.miss(this.job.target, cause);
    this.missed = unsettled.length === 0 ? null : { cause, chains: unsettled };
  }
}
