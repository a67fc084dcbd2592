// What the ledger holds for reports. It is stored, so add to these types and change nothing.

export type Category = 'equipment' | 'rain' | 'wind' | 'sun' | 'operator';

export type Cause = { readonly category: Category; readonly cause: string };

/** A chain or a service is `up` or `down` only while it is meant to be on the air. */
export type AirState =
  | { readonly state: 'up' }
  /** `keying`: a booking has begun, and nothing is amiss but that RF takes a moment to come on. */
  | ({ readonly state: 'down'; readonly keying?: boolean } & Cause)
  /** `afterLoss`: a reset has left a lost carrier off. */
  | { readonly state: 'planned'; readonly afterLoss?: boolean }
  /** A moment, noted afterwards, at which a booking began or ended with no daemon running. */
  | { readonly state: 'unknown'; readonly wanted: boolean };

export type AirKind = 'chain' | 'service';

export const airTopic = (kind: AirKind, id: string): string => `${kind}/${id}`;
export const passTopic = (antenna: string): string => `pass/${antenna}`;
export const plotTopic = (antenna: string): string => `plot/${antenna}`;
export const positionTopic = (chain: string): string => `position/${chain}`;

/** Where the platform was while a chain radiated. An `end` is a moment; each other lasts until the next. */
export type PositionEntry = {
  readonly event: 'start' | 'on-air' | 'change' | 'end';
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
  readonly headingDeg: number | null;
  readonly frequencyMHz: number | null;
  readonly eirpDbw: number | null;
  readonly satellite: string | null;
};

export type PassFigures = {
  readonly target: string;
  readonly mode: string;
  readonly maxElDeg: number | null;
  /** `null` with no receiver. */
  readonly lockedS: number | null;
  readonly firstLockAfterS: number | null;
  /** These three are of the time in lock. */
  readonly meanLevelDbm: number | null;
  readonly minLevelDbm: number | null;
  readonly maxLevelDbm: number | null;
  readonly rmsErrorDeg: number | null;
  readonly maxErrorDeg: number | null;
};

/** The lowest level and the largest error of each step of a pass. */
export type PassPlot = {
  readonly stepS: number;
  readonly levelDbm: readonly (number | null)[];
  readonly errorDeg: readonly (number | null)[];
};
