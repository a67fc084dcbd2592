import type { JournalEntry } from '../../station/journal.js';
import type { StationPart } from '../../station/types.js';
import type { Context } from '../context.js';
import type { AirLog } from './air-log.js';
import * as airLog from './air-log.js'; // deferred
import * as passLog from './pass-log.js'; // deferred
import * as positionLog from './position-log.js'; // deferred

const WANTING = ['service-wanted', 'service-released'];

/** Keeps the ledger that reports are made from, in a station that has a history. */
export function createRecording(context: Context): StationPart {
  const { ledger, points, journal, antennas } = context;
  const passLogs = new Map<string, () => void>();
  let positionLogs: (() => void)[] | undefined;
  let air: AirLog | undefined;
  let changed = true;
  const airLogOf = (): AirLog => (air ??= new airLog.AirLog(context));

  const findCarriers = (): void => {
    const { chains = {}, services = {} } = points.tree(['chains', 'services']);
    const [chainIds, serviceIds] = [Object.keys(chains ?? {}), Object.keys(services ?? {})];
    const loggedIds = points.get('platform.latitudeDeg') ? chainIds : [];
    positionLogs ??= loggedIds.map((id) => positionLog.logPositions(context, id));
    if (air === undefined && chainIds.length + serviceIds.length === 0) return;
    airLogOf().watch('chain', chainIds);
    airLogOf().watch('service', serviceIds);
  };
  points.onLayout(() => (changed = true));
  journal.onEntry((entry: JournalEntry) => {
    if (ledger.reader === null || entry.kind !== 'event' || !WANTING.includes(entry.type)) return;
    changed = true;
    airLogOf().noteLate(entry);
  });
  for (const antenna of antennas.all()) {
    antenna.onOrder((order) => {
      const passes = order.kind === 'track' && order.target.motion === 'orbit';
      if (!passes || ledger.reader === null || passLogs.has(antenna.id)) return;
      passLogs.set(antenna.id, passLog.logPasses(context, antenna));
    });
  }
  return {
    tick() {
      if (ledger.reader === null) return;
      ledger.tick();
      if (changed) findCarriers();
      changed = false;
      air?.tick();
      for (const log of positionLogs ?? []) log();
      for (const log of passLogs.values()) log();
    },
  };
}
