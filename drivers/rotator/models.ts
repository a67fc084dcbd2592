type Travel = readonly [minDeg: number, maxDeg: number, speedDegS: number];

/** A starting point for a rotator's config. */
export interface RotatorModel {
  readonly driver: string;
  readonly azimuth: Travel;
  /** Left out where there is no elevation axis. */
  readonly elevation?: Travel;
  readonly baud?: number;
  readonly port?: string;
  /** Driver keys that this model needs, each with its reason. */
  readonly keys?: readonly string[];
  /** Driver keys that depend on the gearing, as examples that the owner must replace. */
  readonly gearing?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

const USUAL = { azimuth: [0, 360, 5], elevation: [0, 90, 2.5] } as const;
const SPID = { azimuth: [0, 360, 3], elevation: [0, 90, 3] } as const;
const DISH = { azimuth: [0, 360, 1], elevation: [0, 90, 1] } as const;
const ENCODER = { countsPerTurn: 4096, countsPerDeg: 113.78, countAtZero: 4096, hzPerDegS: 50 };

export const ROTATOR_MODELS: ReadonlyMap<string, RotatorModel> = new Map<string, RotatorModel>([
  ['g5500', { driver: 'gs232b', azimuth: [0, 450, 6.2], elevation: [0, 180, 2.7] }],
  [
    'k3ng',
    {
      driver: 'gs232b',
      keys: ['reportsBearing: true # it reads 0 to 359, and picks the wrap itself'],
      // As shipped its stop is in the south, with 450° of travel. It never picks the last degree.
      azimuth: [-180, 269, 5],
      elevation: USUAL.elevation,
    },
  ],
  ['satnogs', { driver: 'easycomm3', baud: 19_200, ...USUAL }],
  ...['gs232a', 'gs232b', 'easycomm1', 'easycomm2', 'easycomm3'].map(
    (driver) => [driver, { driver, ...USUAL }] as const,
  ),
  ['rot1prog', { driver: 'rot1prog', azimuth: SPID.azimuth }],
  ['rot2prog', { driver: 'rot2prog', ...SPID }],
  ['md01', { driver: 'md01', ...SPID }],
  // Our own rotctld port takes the usual number.
  ['rotctld', { driver: 'rotctld', port: 'tcp://127.0.0.1:4534', ...USUAL }],
  ['modbus-servo', { driver: 'modbus-servo', ...DISH }],
  [
    'rc2000',
    {
      driver: 'rc2000',
      ...DISH,
      gearing: {
        azimuth: { countsPerDeg: 100, countAtZero: 1000 },
        elevation: { countsPerDeg: 100, countAtZero: 1000 },
      },
    },
  ],
  [
    'leadshine',
    {
      driver: 'leadshine',
      ...DISH,
      gearing: {
        azimuth: { address: 1, countsPerDeg: 2000 },
        elevation: { address: 2, countsPerDeg: 2000 },
      },
    },
  ],
  [
    'delta-vfd',
    {
      driver: 'delta-vfd',
      ...DISH,
      gearing: {
        azimuth: { driveAddress: 1, encoderAddress: 2, ...ENCODER },
        elevation: { driveAddress: 3, encoderAddress: 4, ...ENCODER },
      },
    },
  ],
]);
