import { OnDelay } from '../../core/on-delay.js';
import type { ServiceEquipment } from './equipment.js';
import { type ServiceEvent, type ServiceSnapshot, type ServiceState, stateOf } from './machine.js';

/** A receiver needs a few seconds on the target before it can have heard the beacon. */
const DOUBT_LIMIT_MS = 15_000;

/** Turns what the equipment does into the events of a service's chart. */
export class ServiceWatch {
  private readonly doubted = new OnDelay(DOUBT_LIMIT_MS);

  constructor(
    private readonly equipment: ServiceEquipment,
    private readonly target: string,
  ) {}

  /** Why it is not on the air, or `null`. A chain's interlocks have judged its pointing. */
  get reason(): string | null {
    const { equipment, target } = this;
    const trustsChains = equipment.chains.length > 0 && equipment.aimsAt(target);
    return trustsChains ? equipment.whySilent() : equipment.whyOffTarget(target);
  }

  eventIn(snapshot: ServiceSnapshot, nowMs: number): ServiceEvent | null {
    const state = stateOf(snapshot);
    const step = snapshot.context.failure?.step;
    // Everything was set, so an operator's own `transmit` completes it.
    if (step === 'keying' || step === 'rising') {
      return this.equipment.chains.length > 0 && this.reason === null ? { type: 'ADOPT' } : null;
    }
    if (state === 'on') return this.reason === null ? null : { type: 'OFF_AIR' };
    if (state === 'interrupted') return this.reason === null ? { type: 'ON_AIR' } : null;
    if (state !== 'starting.pointing' && state !== 'ready' && state !== 'starting.rising') {
      return null;
    }
    const reason = this.failureIn(state, nowMs);
    if (reason !== null) return { type: 'FAIL', reason };
    if (state === 'starting.pointing') return this.equipment.settled ? { type: 'ON_TARGET' } : null;
    return state === 'starting.rising' && this.reason === null ? { type: 'ON_AIR' } : null;
  }

  private failureIn(state: ServiceState, nowMs: number): string | null {
    const { equipment, target } = this;
    const { aim, basis, controller } = equipment.antenna;
    if (!equipment.tracks(target)) {
      return equipment.whyOffTarget(target) ?? `${equipment.antenna.id} was stopped`;
    }
    if (state === 'starting.rising') return equipment.unasked ? equipment.whySilent() : null;
    if (controller.status.state === 'auto.fallenBack') return 'the beacon was not found';
    const isDoubted = aim.approach === null && basis === 'doubted';
    return this.doubted.holds(isDoubted, nowMs) ? equipment.whyOffTarget(target) : null;
  }
}
