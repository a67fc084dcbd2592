import type { PointSpec } from '../../src/core/values.js';

export const LEVEL_POINT: PointSpec = { label: 'Level', type: 'number', unit: 'dBm' };

/** From under thermal noise in one hertz to more than a receiver's input survives. */
export const believableLevel = (levelDbm: number): boolean => levelDbm >= -200 && levelDbm <= 30;
