import type { Context } from '../context.js';
import type { SignalGraph } from '../graph/signal-graph.js';
import type { CoveredUnit } from '../graph/types.js';
import type { Side } from './changeover-machine.js';
import * as groups from './group.js'; // deferred
import type { RedundancyGroup } from './group.js';
import * as slots from './slot.js'; // deferred
import type { Cover } from './slot-view.js';
import * as switches from './transfer-switch.js'; // deferred
import type { Protected, SlotDuties } from './types.js';

/** The station's redundancy at work: the group and the slot of each unit that has a spare. */
export class Covers {
  readonly groups = new Map<string, RedundancyGroup>();
  /** By the id of the main unit. */
  readonly byUnit = new Map<string, Cover>();
  /** Every amplifier, converter, modem and LNB, with a spare or not. */
  readonly units = new Map<string, Protected>();

  constructor(
    private readonly graph: SignalGraph,
    private readonly context: Context,
  ) {}

  /** Gives a function that makes each unit once. */
  maker<Unit extends Protected>(make: (id: string) => Unit): (id: string) => Unit {
    return (id) => {
      if (!this.units.has(id)) this.units.set(id, make(id));
      return this.units.get(id) as Unit;
    };
  }

  /** `undefined` for a unit with no spare. `unitOf` must give the same spare each time. */
  add<Unit extends Protected>(
    id: string,
    unitOf: (id: string) => Unit,
    dutiesOf: (units: Record<Side, Unit>, keys: CoveredUnit) => SlotDuties,
  ): Cover<Unit> | undefined {
    const plan = this.graph.groupOf(id);
    const config = plan?.units.find((unit) => unit.id === id);
    if (plan === undefined || config === undefined) return undefined;
    const units = { main: unitOf(id), standby: unitOf(plan.spare) };
    const known = this.groups.get(plan.id) as RedundancyGroup<Unit> | undefined;
    const group = known ?? new groups.RedundancyGroup(plan, units.standby);
    const slot = new slots.Slot({
      clock: this.context.clock,
      config,
      units,
      switch: new switches.TransferSwitch(config.switch, this.context.wiringAt(...config.key)),
      duties: dutiesOf(units, config),
    });
    group.add(slot);
    // Only the holder of the antenna that the spare serves may set it.
    const [antenna] = this.antennasOf(id);
    if (antenna) slot.onSpare = () => this.context.assignDevice(plan.spare, antenna);
    this.groups.set(plan.id, group);
    const cover = { group, slot };
    this.byUnit.set(id, cover);
    return cover;
  }

  /** The unit that is in this one's place now; `null` while that is not known. */
  inPlaceOf(id: string): string | null {
    const slot = this.byUnit.get(id)?.slot;
    if (slot === undefined) return id;
    const { position } = slot;
    return position === null || position === 'between' ? null : slot.units[position].id;
  }

  /** The antennas whose signals pass this unit. */
  antennasOf(id: string): string[] {
    const { chains, downlinks } = this.context.config;
    const receiving = Object.values(downlinks).filter(
      ({ lnb, converter }) => id === lnb || id === converter,
    );
    const sending = this.graph.chainsThrough(id).flatMap((chainId) => chains[chainId] ?? []);
    return [...sending, ...receiving].map(({ antenna }) => antenna);
  }
}

/** Gives a function that makes each thing once. */
export function once<T>(make: (id: string) => T): (id: string) => T {
  const made = new Map<string, T>();
  return (id) => {
    if (!made.has(id)) made.set(id, make(id));
    return made.get(id) as T;
  };
}
