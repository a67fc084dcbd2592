import { BoresightError } from '../../../core/errors.js';
import type { AmplifierUnit } from '../amplifier/amplifier-unit.js';
import type { Carrier } from './carrier.js';
import type { Lineup } from '../lineup.js';

/** Resolves once no amplifier is live, and rejects if one still is when the time is up. */
export async function confirmMute(carrier: Carrier, lineup: Lineup): Promise<void> {
  const doubtful = (): AmplifierUnit | undefined =>
    lineup.live ?? lineup.units.find(({ offline }) => carrier.startingUp && offline === 'unknown');
  await carrier.waitWhile(() => !carrier.requested && doubtful() !== undefined, lineup.muteLimitMs);
  if (carrier.requested && !carrier.running) {
    throw new BoresightError('refused', 'the station has shut down, so RF was not muted');
  }
  if (carrier.requested) throw new BoresightError('superseded', 'the carrier was asked for again');
  const unit = doubtful();
  if (unit) throw new BoresightError('refused', `${unit.id} has not confirmed that it is muted`);
}
