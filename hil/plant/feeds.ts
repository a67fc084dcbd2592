import { clamp, cosDeg, sinDeg, wrap180 } from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import type { BeaconSample } from './models.js';
import { monopulseRatio } from './pattern.js';
import { pick } from './seeded.js';
import type { ReceiverSpec } from './spec.js';

/** A switched feed changes lobes at 50 Hz. */
export const LOBE_DWELL_MS = 20;
const OUTER_DEG_PER_HPBW = 360;
const INNER_DEG_PER_HPBW = 90;
const LARGEST_DELTA = 8;

/** The sky at one moment, as a feed meets it. Offsets are in beamwidths. */
export interface Scene {
  /** Where the strongest beacon lies, from the beam axis. */
  readonly rightHpbw: number;
  readonly upHpbw: number;
  /** The noise-free power, in mW, in a beam squinted by this much, `agoMs` before now. */
  totalMw(rightHpbw: number, upHpbw: number, agoMs: number): number;
  /** The part of the sum channel's power that is beacon, and not noise. */
  beaconShare(): number;
}

export type Channels = Omit<BeaconSample, 'count' | 'levelDbm'>;
export type FeedModel = (scene: Scene) => Channels;

function switched(feed: string, spec: ReceiverSpec, measure: (mw: number) => number): FeedModel {
  const squint = spec.lobeSquintHpbw;
  // Each lobe has its own moment, so fading between them looks like a pointing error.
  const azimuth = (scene: Scene, agoMs: number): Channels => ({
    lobeLeftDbm: measure(scene.totalMw(-squint, 0, agoMs + LOBE_DWELL_MS)),
    lobeRightDbm: measure(scene.totalMw(squint, 0, agoMs)),
  });
  const elevation: FeedModel = (scene) => ({
    lobeUpDbm: measure(scene.totalMw(0, squint, LOBE_DWELL_MS)),
    lobeDownDbm: measure(scene.totalMw(0, -squint, 0)),
  });
  if (feed === 'lobes-azimuth') return (scene) => azimuth(scene, 0);
  if (feed === 'lobes-elevation') return elevation;
  return (scene) => Object.assign(azimuth(scene, 2 * LOBE_DWELL_MS), elevation(scene));
}

function monopulse(feed: string, spec: ReceiverSpec, random: Random): FeedModel {
  const azGain = 10 ** (pick(spec.monopulseGainDb, random) / 20);
  const elGain = 10 ** (pick(spec.monopulseGainDb, random) / 20);
  const rotationDeg = pick(spec.monopulseRotationDeg, random);
  const [cos, sin] = [cosDeg(rotationDeg), sinDeg(rotationDeg)];
  return (scene) => {
    const { rightHpbw, upHpbw } = scene;
    const azHpbw = cos * rightHpbw - sin * upHpbw;
    const elHpbw = sin * rightHpbw + cos * upHpbw;
    // The stated noise holds while there is a beacon; without one the channels are noise alone.
    const share = scene.beaconShare();
    const noiseHpbw = spec.monopulseNoiseHpbwPct / 100 + (1 - share) ** 3;
    if (feed === 'monopulse-amplitude') {
      const offHpbw = Math.sqrt(rightHpbw ** 2 + upHpbw ** 2);
      const slope = offHpbw > 0 ? (share * monopulseRatio(offHpbw)) / offHpbw : 0;
      const delta = (hpbw: number, gain: number): number =>
        clamp(gain * (slope * hpbw + noiseHpbw * random.gaussian()), -LARGEST_DELTA, LARGEST_DELTA);
      return { deltaAz: delta(azHpbw, azGain), deltaEl: delta(elHpbw, elGain) };
    }
    const phase = (hpbw: number, gain: number, degPerHpbw: number): number =>
      -wrap180(-gain * (degPerHpbw * hpbw + OUTER_DEG_PER_HPBW * noiseHpbw * random.gaussian()));
    return {
      phaseOuterAzDeg: phase(azHpbw, azGain, OUTER_DEG_PER_HPBW),
      phaseOuterElDeg: phase(elHpbw, elGain, OUTER_DEG_PER_HPBW),
      phaseInnerAzDeg: phase(azHpbw, azGain, INNER_DEG_PER_HPBW),
      phaseInnerElDeg: phase(elHpbw, elGain, INNER_DEG_PER_HPBW),
    };
  };
}

export const isSwitched = (feed: string): boolean => feed.startsWith('lobes-');

/** The channels that a feed adds to the level, or `null` for a plain one. */
export function createFeed(
  feed: string,
  spec: ReceiverSpec,
  random: Random,
  measure: (mw: number) => number,
): FeedModel | null {
  if (isSwitched(feed)) return switched(feed, spec, measure);
  return feed.startsWith('monopulse-') ? monopulse(feed, spec, random) : null;
}
