import { isDeepStrictEqual } from 'node:util';
import type { ServiceConfig } from './config.js';

/** A service on the target of one of its runs. */
export interface Use {
  readonly config: ServiceConfig;
  readonly target: string;
}

/** What two services of one antenna cannot both have, by name; `null` if they can run side by side. */
export function contested(a: Use, b: Use): string | null {
  const { antenna, mode, receive, carriers } = a.config;
  const other = b.config;
  // In open loop, a service that names no tuning has no use for the receiver.
  const isIndifferent =
    mode === 'program' && (receive === undefined || other.receive === undefined);
  const tunesAlike = isIndifferent || isDeepStrictEqual(receive, other.receive);
  const pointsAlike = a.target === b.target && mode === other.mode;
  if (!pointsAlike) return antenna;
  const chain = Object.keys(carriers).find((id) => id in other.carriers);
  if (chain !== undefined) return chain;
  if (!tunesAlike) return `the receiver of ${antenna}`;
  return a.config === other ? antenna : null;
}
