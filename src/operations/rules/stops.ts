import { z } from 'zod';
import { isPerson } from '../../station/gate/sources.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Source } from '../../station/types.js';
import type { Context } from '../context.js';
import { movesAntenna, type RuleCommand } from './rights.js';

const storedSchema = z.object({ stoppedBy: z.record(z.string(), z.string()) });

/** A service that a person stops passes that stop on in their name. */
const isPersonsWord = (source: Source): boolean => isPerson(source) || source.channel === 'service';

/** The antennas that a person has stopped. Someone may be in their way, so no rule moves them. */
export class PersonStops {
  private readonly stoppedBy: Map<string, string>;

  constructor(private readonly context: Context) {
    const record = new StoredRecord(context.store, 'rule-stops', storedSchema);
    this.stoppedBy = new Map(Object.entries(record.value?.stoppedBy ?? {}));
    for (const antenna of context.antennas.all()) {
      const note = (): void => {
        const { id, order, orderSource: source } = antenna;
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

  /** Why a rule may not send this now, or `null`. */
  refusalOf(command: RuleCommand): string | null {
    if (!movesAntenna(command)) return null;
    const ofService = this.context.points.get(`services.${String(command.service)}.antenna`);
    const id = (command.antenna ?? ofService?.value) as string;
    const name = this.stoppedBy.get(id);
    return name === undefined ? null : `${name} has stopped ${id}; only a person can move it again`;
  }
}
