/** Angles as the rotator counts them: azimuth may pass 360°, elevation 90°. */
export interface AxisAngles {
  /** Never set. It keeps the compiler from taking a direction in the sky for axis angles. */
  readonly frame?: 'axes';
  readonly azDeg: number;
  readonly elDeg: number;
}

export interface SetPoint extends AxisAngles {
  /** For a drive that `takesRate`: the set-point moves on at these rates from when it is sent. */
  readonly azRateDegS?: number;
  readonly elRateDegS?: number;
  readonly polDeg?: number;
}

export interface RotatorReadings {
  /** Both axes come in one reading. An azimuth-only rotator leaves elevation out. */
  azDeg: number | null;
  elDeg: number | null;
  polDeg: number | null;
  /** The drive's own fault, in words; `''` when it has none. */
  driveFault: string | null;
}

export interface RotatorCapabilities {
  /** The step of its readings and set-points. */
  readonly resolutionDeg: number;
  readonly hasElevation: boolean;
  readonly hasPolarisation: boolean;
  /** False where the protocol cannot read the position back. */
  readonly hasFeedback: boolean;
  readonly takesRate: boolean;
  /** Time between position readings. */
  readonly pollMs: number;
  /** The shortest useful time between set-points on this line. */
  readonly commandMs: number;
  /** What the protocol can express; a config that allows more is refused. */
  readonly azRangeDeg: readonly [number, number];
  readonly elRangeDeg: readonly [number, number];
  /** True where readings never pass 360° although the travel does. */
  readonly reportsAzModulo360?: boolean;
  /** True where it takes no set-points: its antenna can only be watched. */
  readonly watchOnly?: boolean;
}

export interface Rotator {
  readonly capabilities: RotatorCapabilities;
  /**
   * Resolves once sent. Rejects as `superseded` if a newer set-point or a stop overtook it, and as
   * `rejected` if the controller refused it. Nothing is held for a later connection.
   */
  moveTo(setPoint: SetPoint): Promise<void>;
  /** Goes to the front of the queue, and is tried even while the device is offline. */
  stop(): Promise<void>;
  resetFault?(): Promise<void>;
}
