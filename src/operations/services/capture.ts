import { BoresightError } from '../../core/errors.js';
import type { ChainViews } from '../../rf/interface.js';
import type { Context } from '../context.js';
import { type ServiceConfig, serviceSchema } from './config.js';

/** What an antenna and its carriers are doing now, as a service. */
export function presentService(
  antennaId: string,
  name: string | undefined,
  { antennas, points, targets }: Context,
  chains: ChainViews,
): ServiceConfig {
  const { order } = antennas.get(antennaId);
  if (order.kind !== 'track') {
    throw new BoresightError('refused', `${antennaId} tracks no target; track one first`);
  }
  const read = (point: string): unknown => points.get(point)?.value ?? undefined;
  const ofAntenna = (point: string): unknown => read(`antennas.${antennaId}.${point}`);
  const carriers = chains
    .all()
    .filter(({ antenna, carrier }) => antenna.id === antennaId && carrier.requested)
    .map(({ id }): [string, unknown] => {
      const ofChain = (point: string): unknown => read(`chains.${id}.${point}`);
      const eirpDbw = ofChain('level.wantedEirpDbw');
      // A boost for rain is no part of the service.
      const attenuationDb =
        ofChain('powerControl.clearSkyAttenuationDb') ?? ofChain('level.attenuationDb');
      const level = eirpDbw === undefined ? { attenuationDb } : { eirpDbw };
      const signal = {
        frequencyMHz: ofChain('frequencyMHz'),
        polarisation: ofChain('polarisation'),
      };
      return [id, { ...signal, ...level }];
    });
  const frequencyMHz = ofAntenna('downlink.frequencyMHz');
  const isBeacon = frequencyMHz === targets.get(order.targetId).config.beacon?.frequencyMHz;
  const receive = { frequencyMHz, polarisation: ofAntenna('downlink.polarisation') };
  const feed = ofAntenna('feed.polarisation');
  const present = {
    name,
    antenna: antennaId,
    target: order.targetId,
    mode: order.mode,
    polarisation: carriers.length === 0 && feed !== 'both' ? feed : undefined,
    feedTrimDeg: ofAntenna('feed.trimDeg'),
    receive: frequencyMHz === undefined || isBeacon ? undefined : receive,
    carriers: Object.fromEntries(carriers),
  };
  // Through JSON, as it will be stored, so that what is not known leaves no key.
  return serviceSchema.parse(JSON.parse(JSON.stringify(present)));
}
