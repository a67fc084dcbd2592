import { z } from 'zod';
import { InputError } from '../core/validate.js';
import type { WindStowConfig } from './config.js';
import { WindWatch } from './weather.js';
import type { Antenna, Context } from './context.js';
import { StoredRecord } from '../station/stored-record.js';
import type { Wiring } from '../station/wiring/wiring.js';

const storedSchema = z.object({ cause: z.enum(['wind', 'no-reading']) });

/** Holds an antenna in stow while the wind is high, across restarts too. Returns its tick. */
export function windStow(
  antenna: Antenna,
  config: WindStowConfig,
  { clock, store, points, alarms }: Context,
  wiring: Wiring,
): () => void {
  const { id } = antenna;
  if (!antenna.mount.stowAxes) throw InputError.at(wiring.path, `needs a stow position for ${id}`);
  const gauge = wiring.gauge(config.input, 'input');
  const key = `wind-stow.${id}`;
  const record = new StoredRecord(store, key, storedSchema);
  const watch = new WindWatch(config, record.damaged ? 'unreadable' : record.value?.cause);
  const shown = points.defineAll(`antennas.${id}.wind`, {
    speedMS: { label: 'Wind speed', type: 'number', unit: 'm/s' },
    stow: { label: 'Held in stow for wind', type: 'boolean' },
  });
  const alarm = alarms.define({
    id: `${id}.wind-stow`,
    severity: 'major',
    action: `See that it reaches stow. It resumes after ${config.resumeAfterS} s below ${config.resumeBelowMS} m/s.`,
  });
  const reasons = {
    wind: `the wind rose above ${config.stowAboveMS} m/s`,
    'no-reading': 'the wind speed could not be read',
    unreadable: 'its stored state could not be read',
  };
  const enforce = (): void => {
    const reason = watch.cause && reasons[watch.cause];
    antenna.hold('wind-stow', reason);
    alarm.set(reason && `${id} is held in stow: ${reason}`);
    shown.stow.set(reason !== null);
  };
  enforce();
  return () => {
    const before = watch.cause;
    watch.update(gauge.value, clock.monotonicMs());
    shown.speedMS.set(gauge.value);
    const { cause } = watch;
    if (cause === before) return;
    enforce();
    if (cause !== 'unreadable') record.save(cause && { cause });
  };
}
