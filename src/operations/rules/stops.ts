import { z } from 'zod';
import type { Antenna } from '../../antenna/interface.js';
import { isPerson } from '../../station/gate/sources.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Source } from '../../station/types.js';
import type { Context } from '../context.js';
import { keysCarrier, movesAntenna, type RuleCommand } from './rights.js';

const storedSchema = z.object({ stoppedBy: z.record(z.string(), z.string()) });

/** A service that a person stops passes that stop on in their name. */
const isPersonsWord = (source: Source): boolean => isPerson(source) || source.channel === 'service';

const isHalted = ({ heldBy }: Antenna): boolean =>
  heldBy === 'emergency-stop' || heldBy === 'lock-out';

/** The stops that no rule may undo: someone may be in the antenna's way. */
export class AntennaStops {
  private readonly stoppedBy: Map<string, string>;
  /** When each antenna was last under an emergency stop or a lock-out. */
  private readonly haltedAtMs = new Map<string, number>();

  constructor(private readonly context: Context) {
    const record = new StoredRecord(context.store, 'rule-stops', storedSchema);
    this.stoppedBy = new Map(Object.entries(record.value?.stoppedBy ?? {}));
    for (const antenna of context.antennas.all()) {
      const note = (): void => {
        const { id, order, orderSource: source } = antenna;
        this.noteHold(antenna);
        if (source === null) return;
        if (order.kind !== 'stop') this.stoppedBy.delete(id);
        else if (isPersonsWord(source)) this.stoppedBy.set(id, source.name);
        const stoppedBy = Object.fromEntries(this.stoppedBy);
        record.save(this.stoppedBy.size > 0 ? { stoppedBy } : null);
      };
      if (record.damaged) this.stoppedBy.set(antenna.id, 'perhaps someone');
      note();
      antenna.onOrder(note);
    }
  }

  tick(): void {
    for (const antenna of this.context.antennas.all()) this.noteHold(antenna);
  }

  /** Why a run that began at `runSinceMs` may not send this now, or `null`. */
  refusalOf(command: RuleCommand, runSinceMs: number): string | null {
    const moves = movesAntenna(command);
    if (!moves && !keysCarrier(command)) return null;
    const antenna = this.antennaOf(command);
    // The gate refuses these, in its own words.
    if (antenna === undefined || isHalted(antenna)) return null;
    const { id, order, basis } = antenna;
    if ((this.haltedAtMs.get(id) ?? -Infinity) >= runSinceMs) {
      return `${id} has had an emergency stop or a lock-out during this run`;
    }
    const name = this.stoppedBy.get(id);
    if (moves && name) return `${name} has stopped ${id}; only a person can move it again`;
    // A person who keys an idle dish vouches for its direction. A rule may not do that.
    const isUnaimed = !moves && order.kind === 'stop' && basis === 'none';
    return isUnaimed ? `${id} is not aimed at anything; have it track or point first` : null;
  }

  private noteHold(antenna: Antenna): void {
    if (isHalted(antenna)) this.haltedAtMs.set(antenna.id, this.context.clock.monotonicMs());
  }

  private antennaOf({ antenna, chain, service }: RuleCommand): Antenna | undefined {
    const { antennas, points } = this.context;
    const owner = typeof chain === 'string' ? `chains.${chain}` : `services.${String(service)}`;
    const id = antenna ?? points.get(`${owner}.antenna`)?.value;
    return typeof id === 'string' && antennas.has(id) ? antennas.get(id) : undefined;
  }
}
