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
  const { points, ledger, antennas } = context;
  const topic = positionTopic(chainId);
  const chain = readerOf(points, `chains.${chainId}`);
  const platform = readerOf(points, 'platform');
  const antenna = antennas.get(textOf(chain('antenna')) ?? '');
  let last: { readonly entry: PositionEntry; readonly utcMs: number } | null = null;

  const satellite = (): string | null => antenna.aim.record?.target ?? null;
  const entryOf = (event: PositionEntry['event']): PositionEntry => ({
    event,
    latitudeDeg: numberOf(platform, 'latitudeDeg'),
    longitudeDeg: numberOf(platform, 'longitudeDeg'),
    headingDeg: numberOf(platform, 'headingDeg'),
    frequencyMHz: numberOf(chain, 'frequencyMHz'),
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
    if (last === null) return void (radiates && begin('start'));
    const { entry, utcMs } = last;
    if (!radiates) {
      // By now the antenna may have another order, and the chain another frequency.
      const { frequencyMHz, satellite } = entry;
      ledger.end(topic);
      ledger.mark(topic, ledger.utcMs, { ...entryOf('end'), frequencyMHz, satellite });
      last = null;
      return;
    }
    const ageMs = ledger.utcMs - utcMs;
    const isRetuned = chain('frequencyMHz') !== entry.frequencyMHz && ageMs >= RETUNED_EVERY_MS;
    if (isRetuned || (satellite() ?? entry.satellite) !== entry.satellite) begin('change');
    else if (ageMs >= EVERY_MS || !ledger.isOpen(topic)) begin('on-air');
  };
}
