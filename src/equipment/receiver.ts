/**
 * One reading is one fresh sample: a polled driver does not report the same sample twice. A sample
 * that is invalid or saturated has `null` values.
 */
export interface ReceiverReadings {
  /** The sum channel. */
  levelDbm: number | null;
  cn0DbHz: number | null;
  /** A switched feed. Right is toward larger azimuth. A two-lobe feed gives one pair. */
  lobeLeftDbm: number | null;
  lobeRightDbm: number | null;
  lobeUpDbm: number | null;
  lobeDownDbm: number | null;
  /** Amplitude monopulse: difference over sum, nominally positive for a target right or above. */
  deltaAz: number | null;
  deltaEl: number | null;
  /** Phase monopulse, in (-180, 180], with the same sense. The outer pair wraps first. */
  phaseOuterAzDeg: number | null;
  phaseOuterElDeg: number | null;
  phaseInnerAzDeg: number | null;
  phaseInnerElDeg: number | null;
}

/** What the feed offers besides a level. */
export type Feed =
  | 'single'
  | 'lobes-azimuth'
  | 'lobes-elevation'
  | 'lobes-four'
  | 'monopulse-amplitude'
  | 'monopulse-phase';

export interface ReceiverCapabilities {
  readonly feed: Feed;
  /** Nominal time between samples. */
  readonly sampleMs: number;
  /** How old a sample is when it is reported; tracking allows for it. */
  readonly delayMs: number;
  readonly tuningRangeMHz?: readonly [number, number];
}

export interface Receiver {
  readonly capabilities: ReceiverCapabilities;
  /**
   * Tunes to a frequency at the receiver's input. `skyMHz` is the same signal ahead of the LNB, for
   * a receiver that counts in that. The driver tunes again after a reconnection.
   */
  tune?(frequencyMHz: number, skyMHz?: number): Promise<void>;
}
