// Orbit data that came with a command, and not from a file or a URL.
import { underKey } from '../core/validate.js';
import { Catalogue } from '../sky/catalogue.js';
import { checkTargetSpec } from '../sky/create-target.js';
import { orbitTarget } from '../sky/orbit-data.js';
import type { Site, Target } from '../sky/target.js';
import type { TargetConfig } from './config.js';

export function uploadedTarget(
  id: string,
  config: TargetConfig,
  orbit: string,
  site: Site,
): Target {
  checkTargetSpec({ ...config, elements: 'orbit' });
  const { data } = underKey(['orbit'], () =>
    new Catalogue(orbit.replace(/^\uFEFF/, ''), 'the text').select(config.sat),
  );
  return orbitTarget(id, site, data, config.staleAfterDays);
}
