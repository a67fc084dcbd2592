import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { wrap360 } from '../../core/angles.js';
import type { Attitude } from '../../core/attitude.js';
import type { Store } from '../../station/store.js';
import { StoredRecord } from '../../station/stored-record.js';
import { type ParkedConfig, parkedSchema } from '../config.js';

const storedSchema = z.object({ given: parkedSchema, inConfig: parkedSchema });

/** How a vehicle stands: as the config or a command has it, whichever was changed last. */
export class ParkedAttitude {
  readonly moves = false;
  private readonly stored: StoredRecord<z.output<typeof storedSchema>>;

  constructor(
    private inConfig: ParkedConfig,
    store: Store,
  ) {
    this.stored = new StoredRecord(store, 'parked', storedSchema);
  }

  get hasHeading(): boolean {
    return this.figures.headingDeg !== undefined;
  }

  get problem(): string | null {
    return this.stored.damaged ? 'the record of how the vehicle stands is damaged' : null;
  }

  attitudeAt(): Attitude {
    const { headingDeg = 0, pitchDeg, rollDeg } = this.figures;
    return { headingDeg: wrap360(headingDeg), pitchDeg, rollDeg };
  }

  set(given: ParkedConfig): void {
    this.stored.save({ given, inConfig: this.inConfig });
  }

  /** True if the config's figures have changed. */
  reconfigure(next: ParkedConfig): boolean {
    if (isDeepStrictEqual(next, this.inConfig)) return false;
    this.inConfig = next;
    this.stored.save(null);
    return true;
  }

  private get figures(): ParkedConfig {
    const { inConfig } = this;
    const { value } = this.stored;
    const stands =
      value !== null &&
      value.inConfig.headingDeg === inConfig.headingDeg &&
      value.inConfig.pitchDeg === inConfig.pitchDeg &&
      value.inConfig.rollDeg === inConfig.rollDeg;
    return stands ? value.given : inConfig;
  }
}
