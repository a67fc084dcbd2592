import { BoresightError } from '../core/errors.js';
import { choicePoint, flagPoint, type ValuesOf } from '../core/point-specs.js';
import type { DeIcingConfig } from './config.js';
import { IceWatch } from './weather.js';
import type { Antenna, Context } from './context.js';
import type { Wiring } from '../station/wiring/wiring.js';

export const DE_ICING_MODES = ['auto', 'on', 'off'] as const;
export type DeIcingMode = (typeof DE_ICING_MODES)[number];

const POINTS = { mode: choicePoint('De-icing', DE_ICING_MODES), heating: flagPoint('Heater on') };

export type DeIcingPoints = ValuesOf<typeof POINTS>;

export interface DeIcer {
  tick(): void;
  set(mode: DeIcingMode): void;
}

export function createDeIcer(
  antenna: Antenna,
  config: DeIcingConfig,
  { clock, points, alarms }: Context,
  wiring: Wiring,
): DeIcer {
  const { temperature, precipitation } = config;
  const heater = wiring.output(config.heater, 'heater');
  const air = temperature ? wiring.gauge(temperature, 'temperature') : undefined;
  const wet = precipitation ? wiring.contact(precipitation, 'precipitation') : undefined;
  const watch = new IceWatch(config);
  const shown = points.defineAll(`antennas.${antenna.id}.deIcing`, POINTS);
  const alarm = alarms.define({
    id: `${antenna.id}.de-icing`,
    severity: 'minor',
    action: "Check the heater's relay.",
    delayMs: 10_000,
  });
  let mode: DeIcingMode = air ? 'auto' : 'off';
  const tick = (): void => {
    const nowMs = clock.monotonicMs();
    const icy = air !== undefined && watch.heats(air.value, wet?.value ?? null, nowMs);
    // Nobody may be working on a live heater.
    const heat = antenna.heldBy !== 'lock-out' && (mode === 'auto' ? icy : mode === 'on');
    heater.keep(heat, nowMs);
    shown.mode.set(mode);
    shown.heating.set(heater.value);
    alarm.set(heater.value === !heat ? 'the heater does not follow its command' : null);
  };
  return {
    tick,
    set(wanted) {
      if (wanted === 'auto' && !air) {
        throw new BoresightError('unsupported', 'automatic de-icing needs deIcing.temperature');
      }
      mode = wanted;
      tick();
    },
  };
}
