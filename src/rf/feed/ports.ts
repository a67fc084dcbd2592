import { InputError } from '../../core/validate.js';
import type { Polarisation } from '../../equipment/polarisation.js';
import type { Antenna, Context } from '../context.js';

export const LINEAR = ['horizontal', 'vertical'] as const;
export type Linear = (typeof LINEAR)[number];

/** Any more, and the other polarisation is nearer. */
export const MOST_TRIM_DEG = 45;

export const isLinear = (polarisation: Polarisation | undefined): polarisation is Linear =>
  polarisation === 'horizontal' || polarisation === 'vertical';

/** A feed with one port is turned to its polarisation. With two, each chain is wired to its own. */
export interface Ports {
  readonly count: 1 | 2;
  /** Of a single port, by its chains. */
  readonly configured: Linear | null;
}

export function portsOf({ id, config }: Antenna, { config: { chains } }: Context): Ports {
  const fed = Object.values(chains).filter(({ antenna }) => antenna === id);
  const stated = new Set(fed.map(({ polarisation }) => polarisation).filter(isLinear));
  const count = config.feedPorts ?? (stated.size === 2 ? 2 : 1);
  if (stated.size > count) {
    const message = 'its chains send both horizontal and vertical, which takes two ports';
    throw InputError.at(['antennas', id, 'feedPorts'], message);
  }
  const [configured = null] = count === 1 ? stated : [];
  return { count, configured };
}
