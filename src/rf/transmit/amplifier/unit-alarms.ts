import type { Context } from '../../context.js';
import { deviceUnitAlarm, offLineWords } from '../../redundancy/slot-view.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import type { Lineup } from '../lineup.js';

function amplifierAlarms(
  chainId: string,
  { amplifier, permit }: Lineup,
  unit: AmplifierUnit,
  { alarms }: Context,
): () => void {
  const { id, device } = unit;
  const { cover, pair } = amplifier;
  const alarm = alarms.define({
    id: `${id}.fault`,
    severity: 'major',
    action: `Attend to what the amplifier reports, then reset the chain ${chainId}.`,
  });
  const ignored =
    permit &&
    device.points.permitObeyed &&
    alarms.define({
      id: `${id}.permit-ignored`,
      severity: 'minor',
      action:
        'Set the amplifier to obey its mute input. Until then the permit relay does not guard it.',
    });
  const isSharedSpare = cover?.group.spare === unit && cover.group.slots.length > 1;
  return () => {
    const { trouble } = unit;
    const offLine = pair?.out?.unit === unit ? pair.failover : offLineWords(cover, unit);
    const stuck = isSharedSpare && unit.keyer.stuck ? `${id} did not mute when told to` : null;
    alarm.set(
      (device.online ? offLine : null) ?? (trouble && `${id} has failed: ${trouble}`) ?? stuck,
    );
    ignored?.set(device.values.permitObeyed === false ? `${id} ignores its mute input` : null);
  };
}

/** The alarms of the units that this chain is the first to use. */
export function unitAlarms(chainId: string, lineup: Lineup, context: Context): (() => void)[] {
  const isOwn = ({ id }: { id: string }): boolean => lineup.isFirstUser(id);
  return [
    ...lineup.sources.flatMap(({ units, cover }) => {
      const remedy = cover ? `reset the chain ${chainId}` : 'ask for the carrier again';
      return units.filter(isOwn).map((unit) => deviceUnitAlarm(unit, cover, remedy, context));
    }),
    ...lineup.units.filter(isOwn).map((unit) => amplifierAlarms(chainId, lineup, unit, context)),
  ];
}
