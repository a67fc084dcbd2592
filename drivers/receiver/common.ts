import type { PointSpec } from '../../src/core/values.js';
import type { Feed } from '../../src/equipment/receiver.js';

export const LEVEL_POINT: PointSpec = { label: 'Level', type: 'number', unit: 'dBm' };

/** From under thermal noise in one hertz to more than a receiver's input survives. */
export const believableLevel = (levelDbm: number): boolean => levelDbm >= -200 && levelDbm <= 30;

/** What each kind of feed gives beside the level. */
export const CHANNELS: Record<Feed, readonly string[]> = {
  single: [],
  'lobes-azimuth': ['lobeLeftDbm', 'lobeRightDbm'],
  'lobes-elevation': ['lobeUpDbm', 'lobeDownDbm'],
  'lobes-four': ['lobeLeftDbm', 'lobeRightDbm', 'lobeUpDbm', 'lobeDownDbm'],
  'monopulse-amplitude': ['deltaAz', 'deltaEl'],
  'monopulse-phase': ['phaseOuterAzDeg', 'phaseOuterElDeg', 'phaseInnerAzDeg', 'phaseInnerElDeg'],
};

export const FEEDS = Object.keys(CHANNELS) as Feed[];
