// What the set-up page and its server say to each other.

export type AxisName = 'azimuth' | 'elevation';

export interface SerialPortView {
  readonly path: string;
  /** By its name. Opening such a port may key a transmitter, so set-up never does. */
  readonly isRadio: boolean;
}

type Travel = readonly [minDeg: number, maxDeg: number, speedDegS: number];

export interface ModelView {
  readonly name: string;
  readonly driver: string;
  readonly azimuth: Travel;
  readonly elevation?: Travel | undefined;
}

/** `GET /api/v1/setup` */
export interface SetupOffer {
  readonly configFile: string;
  readonly ports: readonly SerialPortView[];
  readonly models: readonly ModelView[];
  readonly feeds: readonly { readonly id: string; readonly title: string }[];
}

export interface FoundRotator {
  readonly driver: string;
  readonly description: string;
  readonly baud: number | undefined;
}

export interface GnssFix {
  /** Latitude, longitude and altitude, as they would be typed. */
  readonly site: string;
  readonly baud: number | undefined;
}

export interface AxisCheck {
  /** The axis's own name. */
  readonly name: string;
  readonly fromDeg: number;
  readonly reachedDeg: number;
  /** What someone who watched the antenna should have seen. */
  readonly way: string;
}
