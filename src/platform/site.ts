import { z } from 'zod';
import type { Site, Travel } from '../sky/target.js';
import { placeOf } from '../sky/travel.js';
import type { KernelConfig } from '../station/config.js';
import type { Store } from '../station/store.js';
import type { Keys } from './config.js';

const KEY = 'site';
const storedSchema = z.object({
  version: z.literal(1),
  site: z.object({ latitudeDeg: z.number(), longitudeDeg: z.number(), altitudeM: z.number() }),
});

/** The station's one site. Every prediction reads this object, so moving it moves them all. */
export class StationSite implements Site {
  latitudeDeg = 0;
  longitudeDeg = 0;
  altitudeM = 0;
  travel: Travel | undefined;

  /** It starts where it was last measured to be, if it is measured at all. */
  constructor(
    { station, gnss, platform }: KernelConfig & Keys,
    private readonly store: Store,
  ) {
    const travels = platform?.position !== undefined;
    const isMeasured = travels || gnss?.usePosition;
    const stored = isMeasured ? storedSchema.safeParse(store.read(KEY)).data : undefined;
    this.moveTo(stored?.site ?? station, travels ? { utcMs: 0, northMS: 0, eastMS: 0 } : undefined);
  }

  moveTo(place: Site, travel?: Travel): void {
    this.latitudeDeg = place.latitudeDeg;
    this.longitudeDeg = place.longitudeDeg;
    this.altitudeM = place.altitudeM;
    this.travel = travel;
  }

  save(): Promise<void> {
    return this.store.write(KEY, { version: 1, site: placeOf(this) });
  }
}
