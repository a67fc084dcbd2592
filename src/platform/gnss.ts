import { InputError, underKey } from '../core/validate.js';
import type { Device } from '../equipment/device.js';
import type { GnssReadings } from '../equipment/gnss.js';
import { distanceM } from '../sky/travel.js';
import type { Keys } from './config.js';
import type { Context } from './context.js';

type GnssConfig = NonNullable<Keys['gnss']>;

/** A receiver that has just started may be wrong for a moment. */
const AGREEING_TIMES = 3;
const MOVED_AFTER_MS = 30_000;

function checkClock(context: Context, gnss: GnssConfig, device: Device): void {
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
}

function checkSite(context: Context, gnss: GnssConfig, device: Device): void {
  const { alarms, clock, journal, site } = context;
  const values = device.values as Partial<GnssReadings>;
  const misplaced = alarms.define({
    id: 'station.position',
    severity: 'major',
    action: gnss.usePosition
      ? 'None: the site has been moved there.'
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
    site.moveTo(fix);
    void site.save().then(() => journal.event('station', 'site-moved', message, fix));
  });
}

/** Checks the clock against a GNSS receiver, and the site too unless the platform moves it. */
export function checkAgainstGnss(context: Context, gnss: GnssConfig): void {
  const device = underKey(['gnss', 'device'], () => context.devices.get(gnss.device));
  if (!('clockErrorS' in device.points)) {
    throw InputError.at(['gnss', 'device'], `${device.id} is no GNSS receiver; use nmea or gpsd`);
  }
  checkClock(context, gnss, device);
  if (context.site.travel === undefined) checkSite(context, gnss, device);
}
