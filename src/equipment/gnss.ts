/** A satellite navigation receiver has these points. All but `fix` are `null` without a fix. */
export interface GnssReadings {
  fix: boolean | null;
  latitudeDeg: number | null;
  longitudeDeg: number | null;
  /** Above the ellipsoid. */
  altitudeM: number | null;
  /** The system clock less the receiver's time, with the line's delay of under a second in it. */
  clockErrorS: number | null;
}

/** A compass or a motion sensor has these points. One that it calls invalid is reported as `null`. */
export interface AttitudeReadings {
  /** Clockwise from true north. */
  headingDeg: number | null;
  /** Positive bow up. It is always reported together with the roll. */
  pitchDeg: number | null;
  /** Positive port up. */
  rollDeg: number | null;
}
