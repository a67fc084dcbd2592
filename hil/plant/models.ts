import type { Cancel } from '../../src/core/clock.js';
import type { Site } from '../../src/sky/target.js';

/** One axis, as its drive electronics see it. */
export interface AxisModel {
  /** Where the end stops are. */
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly speedDegS: number;
  /** Now, in the encoder's steps. */
  encoderDeg(): number;
  motorRateDegS(): number;
  /** Goes to a set-point, which itself moves on at `rateDegS`. */
  moveTo(positionDeg: number, rateDegS?: number): void;
  /** Runs until told otherwise, or until an end stop. */
  run(rateDegS: number): void;
  stop(): void;
}

export interface MountModel {
  readonly az: AxisModel;
  readonly el: AxisModel;
  readonly pol: AxisModel;
}

/** Heading is clockwise from true north, pitch is bow up, and roll is port up. */
export interface TrueAttitude {
  readonly headingDeg: number;
  readonly pitchDeg: number;
  readonly rollDeg: number;
}

/** A ship or a vehicle, as its sensors meet it. */
export interface PlatformModel {
  position(): Site;
  attitude(agoMs?: number): TrueAttitude;
}

/** What a receiver measures, with delay, fading and noise. Channels follow the feed fitted. */
export interface BeaconSample {
  readonly count: number;
  /** NaN when the receiver is made to fail that way. */
  readonly levelDbm: number;
  /** The level is pinned at the top of the receiver's range. */
  readonly saturated?: boolean;
  readonly lobeLeftDbm?: number;
  readonly lobeRightDbm?: number;
  readonly lobeUpDbm?: number;
  readonly lobeDownDbm?: number;
  readonly deltaAz?: number;
  readonly deltaEl?: number;
  readonly phaseOuterAzDeg?: number;
  readonly phaseOuterElDeg?: number;
  readonly phaseInnerAzDeg?: number;
  readonly phaseInnerElDeg?: number;
}

export interface BeaconModel {
  readonly sampleMs: number;
  latest(): BeaconSample;
  onSample(listener: (sample: BeaconSample) => void): Cancel;
  /** The beacon alone, now, with fading but no receiver noise: for synthesising IQ samples. */
  carrierDbm(): number;
}
