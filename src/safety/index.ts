import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import type { StationPart } from '../station/types.js';
import type { Context } from './context.js';
import { createDeIcer, DE_ICING_MODES, type DeIcer } from './de-icing.js';
import { EmergencyStop } from './emergency-stop.js';
import type { EmergencyStopView } from './interface.js';
import { watchSite } from './site.js';
import { windStow } from './wind-stow.js';

function registerDeIcing({ gate, antennas }: Context, deIcers: ReadonlyMap<string, DeIcer>): void {
  gate.register({
    type: 'de-ice',
    summary: 'Turn the de-icing heater on or off, or leave it to the weather',
    says: ({ antenna, mode }) => `set the de-icing of ${antenna} to ${mode}`,
    fields: { antenna: z.string().max(64), mode: z.enum(DE_ICING_MODES) },
    run({ antenna, mode }) {
      const deIcer = deIcers.get(antennas.get(antenna).id);
      if (!deIcer) throw new BoresightError('unsupported', `${antenna} has no de-icing`);
      deIcer.set(mode);
    },
  });
}

/** The emergency stop, the site's alarms, wind stow and de-icing. */
export function createSafety(context: Context): StationPart & { emergencyStop: EmergencyStopView } {
  const emergencyStop = new EmergencyStop(context, context.wiringAt('site'));
  watchSite(context, context.wiringAt('site'));
  const ticks = emergencyStop.wired ? [() => emergencyStop.tick()] : [];
  const deIcers = new Map<string, DeIcer>();
  for (const antenna of context.antennas.all()) {
    const { id, config } = antenna;
    if (config.windStow) {
      const wiring = context.wiringAt('antennas', id, 'windStow');
      ticks.push(windStow(antenna, config.windStow, context, wiring));
    }
    if (config.deIcing) {
      const wiring = context.wiringAt('antennas', id, 'deIcing');
      const deIcer = createDeIcer(antenna, config.deIcing, context, wiring);
      deIcers.set(id, deIcer);
      ticks.push(() => deIcer.tick());
    }
  }
  registerDeIcing(context, deIcers);
  return {
    emergencyStop,
    start: () => emergencyStop.start(),
    tick() {
      for (const tick of ticks) tick();
    },
  };
}
