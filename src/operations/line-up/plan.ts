import { BoresightError } from '../../core/errors.js';
import { quote } from '../../core/text.js';
import { directoryOf } from '../../station/directory.js';
import type { Context } from '../context.js';
import type { StationService } from '../services/service.js';
import type { LineUpPlan } from './session.js';

export interface LineUpRequest {
  readonly chain?: string | undefined;
  readonly belowDb: number;
  readonly reading?: string | undefined;
  readonly manualCw: boolean;
}

/** Refuses a line-up that cannot be done, before anything is sent. */
export function planLineUp(
  { id, config, equipment }: StationService,
  { chain: chainId, belowDb, reading, manualCw }: LineUpRequest,
  { points }: Context,
): LineUpPlan {
  const [first, second] = equipment.chains;
  if (first === undefined)
    throw new BoresightError('unsupported', `${id} has no carrier to line up`);
  if (chainId === undefined && second !== undefined) {
    throw new BoresightError('invalid', `${id} has several carriers; name the "chain"`);
  }
  const chains = new Map(equipment.chains.map((each) => [each.id, each]));
  const chain = directoryOf(`chain in ${id} called`, chains).get(chainId ?? first.id);
  if (reading !== undefined && points.get(reading)?.spec.type !== 'number') {
    throw new BoresightError(
      'not-found',
      `reading: ${quote(reading)} is not a point with a number`,
    );
  }
  const hasCw = equipment.deviceOf(chain, 'modem')?.points.cw?.settable === true;
  if (!hasCw && !manualCw) {
    const message = `${chain.id} has no modem that can be told to send CW; set that by hand, and send "manualCw"`;
    throw new BoresightError('unsupported', message);
  }
  const common = { chain, reading: reading ?? null, manualCw: !hasCw };
  const { eirpDbw, attenuationDb = equipment.clearSkyDb(chain) } = config.carriers[chain.id] ?? {};
  if (eirpDbw !== undefined) return { ...common, nominal: { eirpDbw }, offsetDb: -belowDb };
  if (attenuationDb === undefined) {
    throw new BoresightError('unsupported', `the level of ${chain.id} cannot be set`);
  }
  // It starts as low as the attenuator goes, where that is less than was asked for.
  const mostDb = equipment.deviceOf(chain, 'amplifier')?.points.attenuationDb?.max ?? Infinity;
  const roomDb = Math.max(0, mostDb - attenuationDb);
  return { ...common, nominal: { attenuationDb }, offsetDb: -Math.min(belowDb, roomDb) };
}
