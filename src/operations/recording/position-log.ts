import { MINUTE_MS } from '../../sky/time.js';
import type { Context } from '../context.js';
import { type Reader, readerOf, textOf } from './causes.js';
import { type PositionEntry, positionTopic } from './topics.js';

/** Licences commonly ask for an entry every 20 minutes. */
const EVERY_MS = 5 * MINUTE_MS;
/** Doppler correction retunes all the time, and should not fill the log. */
const RETUNED_EVERY_MS = 10_000;

const numberOf = (read: Reader, key: string): number | null => read(key) as number | null;

/** Logs where the platform is while a chain radiates. It returns what to call each tick. */
export function logPositions(context: Context, chainId: string): () => void {
  const { points, ledger, antennas, targets } = context;
  const topic = positionTopic(chainId);
  const chain = readerOf(points, `chains.${chainId}`);
  const platform = readerOf(points, 'platform');
  const antenna = antennas.get(textOf(chain('antenna')) ?? '');
  let last: { readonly entry: PositionEntry; readonly utcMs: number } | null = null;

  const satellite = (): string | null => antenna.aim.record?.target ?? null;
  /** Where no equipment reports it, the target's own uplink stands in. */
  const frequencyMHz = (): number | null => {
    const id = satellite() ?? '';
    const target = targets.has(id) ? (targets.get(id).config as { uplinkMHz?: number }) : {};
    return numberOf(chain, 'frequencyMHz') ?? target.uplinkMHz ?? null;
  };
  const entryOf = (event: PositionEntry['event']): PositionEntry => ({
    event,
    latitudeDeg: numberOf(platform, 'latitudeDeg'),
    longitudeDeg: numberOf(platform, 'longitudeDeg'),
    headingDeg: numberOf(platform, 'headingDeg'),
    frequencyMHz: frequencyMHz(),
    eirpDbw: numberOf(chain, 'eirpDbw'),
    satellite: satellite(),
  });
  const begin = (event: PositionEntry['event']): void => {
    last = { entry: entryOf(event), utcMs: ledger.utcMs };
    ledger.begin(topic, last.entry);
  };

  return () => {
    // An amplifier that cannot be read may still be radiating.
    const radiates = chain('transmitting') ?? last !== null;
    if (last === null) {
      if (radiates) begin('start');
      return;
    }
    const { entry, utcMs } = last;
    if (!radiates) {
      // By now the antenna may have another order, and the chain another frequency.
      const carrier = { frequencyMHz: entry.frequencyMHz, satellite: entry.satellite };
      ledger.end(topic);
      ledger.mark(topic, ledger.utcMs, { ...entryOf('end'), ...carrier });
      last = null;
      return;
    }
    const eirpDbw = numberOf(chain, 'eirpDbw');
    // The meter shows the carrier a moment after it has come on.
    if (entry.eirpDbw === null && eirpDbw !== null) {
      last = { entry: { ...entry, eirpDbw }, utcMs };
      ledger.amend(topic, last.entry);
    }
    const ageMs = ledger.utcMs - utcMs;
    const isRetuned = frequencyMHz() !== entry.frequencyMHz && ageMs >= RETUNED_EVERY_MS;
    if (isRetuned || (satellite() ?? entry.satellite) !== entry.satellite) begin('change');
    else if (ageMs >= EVERY_MS || !ledger.isOpen(topic)) begin('on-air');
  };
}
