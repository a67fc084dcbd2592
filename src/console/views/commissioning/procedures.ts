export interface Input {
  readonly key: string;
  readonly label: string;
  /** What happens if it is left blank. Without this it must be given. */
  readonly otherwise?: string;
}

export interface Procedure {
  readonly title: string;
  readonly purpose: string;
  readonly targets?: 'one' | 'several';
  readonly inputs: readonly Input[];
}

/** In the order in which a new antenna needs them. Each is started by `commission-<name>`. */
export const PROCEDURES: Readonly<Record<string, Procedure>> = {
  axes: {
    title: 'Speed and backlash',
    purpose: 'Runs each axis both ways, and times it.',
    inputs: [],
  },
  north: {
    title: 'Find north',
    purpose: 'Sweeps for the Sun, and finds how far the azimuth reading is from true north.',
    inputs: [{ key: 'spanDeg', label: 'Sweep, °', otherwise: '360' }],
  },
  pointing: {
    title: 'Pointing model',
    purpose: 'Peaks on each target, and fits the offsets, tilt, collimation, skew and sag.',
    targets: 'several',
    inputs: [
      { key: 'rounds', label: 'Rounds', otherwise: '1' },
      { key: 'intervalS', label: 'Interval, s', otherwise: '1800' },
      { key: 'searchDeg', label: 'Search, °', otherwise: 'By beam' },
    ],
  },
  pattern: {
    title: 'Pattern cuts',
    purpose: 'Cuts the pattern in both planes on a beacon, for the beamwidth and the sidelobes.',
    targets: 'one',
    inputs: [
      { key: 'spanDeg', label: 'Span, °', otherwise: 'By beam' },
      { key: 'gainDbi', label: 'Peak gain, dBi', otherwise: 'Estimated' },
    ],
  },
  'g-over-t': {
    title: 'G/T',
    purpose: 'Compares the noise of the Sun with that of cold sky.',
    inputs: [
      { key: 'fluxSfu', label: 'Solar flux, sfu' },
      { key: 'frequencyMHz', label: 'Frequency, MHz', otherwise: 'As set up' },
      { key: 'atmosphereDb', label: 'Air loss, dB', otherwise: '0' },
    ],
  },
};

export const titleOf = (name: string): string => PROCEDURES[name]?.title ?? name;
