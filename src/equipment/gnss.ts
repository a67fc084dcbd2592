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
