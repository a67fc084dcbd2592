import { z } from 'zod';
import { type Direction, RAD_PER_DEG, separationDeg } from '../core/angles.js';
import { InputError, underKey } from '../core/validate.js';
import type { GnssReadings } from '../equipment/gnss.js';
import type { Site } from '../sky/target.js';
import type { KeysOf } from '../station/config.js';
import type { platformStationShape } from './config.js';
import { SITE_MOVED } from './interface.js';
import type { Store } from '../station/store.js';
import type { StationContext, StationPart } from '../station/types.js';

type Context = StationContext<KeysOf<typeof platformStationShape>>;

const KEY = 'site';
const storedSchema = z.object({
  version: z.literal(1),
  site: z.object({ latitudeDeg: z.number(), longitudeDeg: z.number(), altitudeM: z.number() }),
});
const EARTH_RADIUS_M = 6_371_000;
/** A receiver that has just started may be wrong for a moment. */
const AGREEING_TIMES = 3;
const MOVED_AFTER_MS = 30_000;

export function siteOf({ station, gnss }: Context['config'], store: Store): Site {
  const { latitudeDeg, longitudeDeg, altitudeM } = station;
  const measured = gnss?.usePosition ? storedSchema.safeParse(store.read(KEY)).data : undefined;
  return measured?.site ?? { latitudeDeg, longitudeDeg, altitudeM };
}

function distanceM(a: Site, b: Site): number {
  const onSphere = (s: Site): Direction => ({ azDeg: s.longitudeDeg, elDeg: s.latitudeDeg });
  return separationDeg(onSphere(a), onSphere(b)) * RAD_PER_DEG * EARTH_RADIUS_M;
}

/** Checks the clock and the site against a GNSS receiver, where one is fitted. */
export function createGnss(context: Context): StationPart {
  const { config, devices, alarms, clock, store, journal, site } = context;
  const { gnss } = config;
  if (gnss === undefined) return {};
  const device = underKey(['gnss', 'device'], () => devices.get(gnss.device));
  if (!('clockErrorS' in device.points)) {
    throw InputError.at(['gnss', 'device'], `${device.id} is no GNSS receiver; use nmea or gpsd`);
  }
  const values = device.values as Partial<GnssReadings>;

  const unchecked = `The clock has not been checked: ${device.id} has given no time yet`;
  let doubt: string | null = unchecked;
  let inARow = 0;
  let wasWrong = false;
  // A verdict stands while the fix is lost, since a clock drifts slowly; a step ends it.
  context.onClockStep(() => ([doubt, inARow] = [unchecked, 0]));
  context.doubtClock(() => doubt);
  device.onReading(({ clockErrorS }) => {
    if (typeof clockErrorS !== 'number') return;
    const wrong = Math.abs(clockErrorS) > gnss.maxClockErrorS;
    inARow = wrong === wasWrong ? inARow + 1 : 1;
    wasWrong = wrong;
    if (inARow !== AGREEING_TIMES) return;
    const way = clockErrorS > 0 ? 'ahead of' : 'behind';
    doubt = wrong ? `The clock is ${Math.abs(clockErrorS).toFixed(0)} s ${way} GNSS time` : null;
  });

  const misplaced = alarms.define({
    id: 'station.position',
    severity: 'major',
    action: gnss.usePosition
      ? 'None, unless this lasts: the daemon starts again by itself at the new site.'
      : "Correct the station's latitude and longitude, and restart.",
  });
  let awaySinceMs: number | undefined;
  let reported = false;
  device.onReading(() => {
    const { latitudeDeg, longitudeDeg, altitudeM } = values;
    if (latitudeDeg == null || longitudeDeg == null) return;
    const fix = { latitudeDeg, longitudeDeg, altitudeM: altitudeM ?? site.altitudeM };
    if (distanceM(site, fix) <= gnss.maxDistanceM) {
      [awaySinceMs, reported] = [undefined, false];
      return misplaced.set(null);
    }
    awaySinceMs ??= clock.monotonicMs();
    if (reported || clock.monotonicMs() - awaySinceMs < MOVED_AFTER_MS) return;
    reported = true;
    const message = `GNSS puts the station at ${latitudeDeg.toFixed(5)}, ${longitudeDeg.toFixed(5)}`;
    misplaced.set(`${message}, ${(distanceM(site, fix) / 1000).toFixed(1)} km from its site`);
    if (!gnss.usePosition) return;
    void store
      .write(KEY, { version: 1, site: fix })
      .then(() => journal.event('station', SITE_MOVED, message, fix));
  });
  return {};
}
