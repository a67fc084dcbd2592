import type { Feed } from '../../equipment/receiver.js';
import type { TrackingConfig } from '../config.js';
import type { Sensors } from '../sensing/sensors.js';
import { Surveying } from '../survey/surveying.js';
import type { TrackingMode } from '../types.js';
import { ConicalScan } from './conical.js';
import { ERROR_CHANNELS } from './error-channels.js';
import { NullSeeking } from './null-seeking.js';
import { LARGEST_PROBE, ProbeSize } from './probe-size.js';
import { StepTrack } from './step.js';
import type { Technique } from './technique.js';

/** The feeds that a mode needs. Any feed serves the modes that are not here. */
export const FEEDS_FOR: Readonly<Partial<Record<TrackingMode, readonly Feed[]>>> = {
  'lobe-switching': ['lobes-azimuth', 'lobes-elevation', 'lobes-four'],
  'sequential-lobing': ['lobes-four'],
  monopulse: ['monopulse-amplitude', 'monopulse-phase'],
};

/** In beamwidths. */
const STEP = 0.065;
const SCAN = 0.032;
const SCAN_IN_A_PASS = 0.065;
const AUTOPHASE_STEP = 0.12;
/** The rest of a carrier's pointing limit is left for overshoot. */
const LIMIT_SHARE = 0.75;
/** At sea the servo's error needs room too. */
const LIMIT_SHARE_AT_SEA = 0.35;
/** A narrower survey would tell too little. */
const LEAST_SURVEY_REACH = 0.2;

export interface TechniqueChoice {
  readonly mode: TrackingMode;
  readonly feed: Feed;
  readonly inPass: boolean;
  readonly pointingLimitDeg: number | undefined;
  readonly tuning: TrackingConfig['tracking'];
}

/** Intelligent tracking takes the best technique that the feed offers on both axes. */
export function chooseTechnique(choice: TechniqueChoice, sensors: Sensors): Technique {
  const { mode, feed, inPass, tuning, pointingLimitDeg = Infinity } = choice;
  const { beamwidthDeg, resolution } = sensors;
  const limitShare = sensors.mount.platform?.deck.moves ? LIMIT_SHARE_AT_SEA : LIMIT_SHARE;
  const largest = Math.min(
    (limitShare * pointingLimitDeg) / beamwidthDeg - resolution,
    LARGEST_PROBE,
  );
  const configured = tuning.probeDeg && tuning.probeDeg / beamwidthDeg;
  const size = (usual: number): ProbeSize =>
    new ProbeSize(sensors, { usual, largest, configured, inPass });
  if (feed !== 'single' && !sensors.hasOneAxis) {
    const channels =
      ERROR_CHANNELS[mode === 'lobe-switching' && feed === 'lobes-four' ? 'lobes-elevation' : feed];
    if (mode in FEEDS_FOR || (mode === 'intelligent' && channels.axes === 'both')) {
      return new NullSeeking(sensors, channels, inPass ? 600 : 4000, size(AUTOPHASE_STEP));
    }
  }
  if (inPass && mode !== 'step') {
    return new ConicalScan(sensors, size(SCAN_IN_A_PASS), 1, tuning.scanPeriodS);
  }
  const technique =
    mode === 'conical'
      ? new ConicalScan(sensors, size(SCAN), 3, tuning.scanPeriodS)
      : new StepTrack(sensors, size(STEP));
  const reach = Math.min(largest, configured ?? Infinity);
  const surveys = !inPass && reach >= LEAST_SURVEY_REACH && tuning.surveyIntervalS > 0;
  if (!surveys || !sensors.mount.hasFeedback || !sensors.canSurvey) return technique;
  return new Surveying(technique, sensors, reach, 1000 * tuning.surveyIntervalS);
}
