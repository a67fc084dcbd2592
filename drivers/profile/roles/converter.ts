import { InputError, underKey } from '../../../src/core/validate.js';
import type { Converter } from '../../../src/equipment/rf.js';
import { checkSetting } from '../../setting.js';
import { ATTENUATION } from './amplifier.js';
import { showCondition, showFault, showNumber } from './readings.js';
import type { RolePoints } from './role-points.js';
import type { RoleKeys } from './schema.js';

export const FREQUENCY = { label: 'Frequency', type: 'number', unit: 'MHz' } as const;
const MUTED = { label: 'Muted', type: 'boolean', settable: true } as const;

export function profileConverter(points: RolePoints, keys: RoleKeys<'converter'>): Converter {
  const frequency = showNumber(points, keys, 'frequencyMHz', FREQUENCY);
  if (frequency === undefined) {
    throw InputError.at(['frequencyMHz'], 'missing; name the point that reads and sets it');
  }
  underKey(['frequencyMHz'], () => points.need(frequency, 'write'));
  showNumber(points, keys, 'attenuationDb', ATTENUATION);
  showCondition(points, keys, 'muted', MUTED);
  showFault(points, keys, frequency);
  return {
    async tune(frequencyMHz) {
      checkSetting(points.context.id, points.specs, 'frequencyMHz', frequencyMHz);
      await points.setterOf(frequency)(frequencyMHz, {});
    },
  };
}
