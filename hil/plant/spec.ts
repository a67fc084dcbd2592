import { z } from 'zod';
import { idSchema } from '../../src/core/validate.js';
import { targetSpecShape } from '../../src/sky/target-spec.js';
import { platformSchema } from './platform/spec.js';
import { seeded, within } from './seeded.js';

const beaconShape = {
  levelDbm: within(-200, 0, 'Clear-sky level on the beam axis').default(-80),
  levelAtRangeKm: within(100, 1e6, 'Makes the level follow range, from this one').optional(),
};

const knownShape = {
  startErrorHpbw: seeded(0, 20).default(0).describe('How wrong the known direction is'),
  elementsErrorS: within(0, 600, 'How far the known elements are off along the track').default(0),
};

const known = z.enum(['direction', 'elements', 'nothing']).describe('What the station is told');
const orbitFile = z.string().min(1).max(2048);

const satelliteSchema = z.discriminatedUnion('orbit', [
  z.strictObject({
    orbit: z.literal('geosynchronous'),
    longitudeDeg: within(-180, 360, 'Mean longitude, east positive'),
    inclinationDeg: within(0, 20, 'Inclination').default(0),
    eccentricity: within(0, 0.1, 'Eccentricity').default(0),
    manoeuvre: z
      .strictObject({
        afterS: within(0, 1e8, 'It burns at the first equator crossing after this'),
        driftDegDay: within(-5, 5, 'Added eastward drift').default(0),
        inclinationDeg: within(-2, 2, 'Added inclination').default(0),
      })
      .optional(),
    known: known.default('direction'),
    ...knownShape,
    ...beaconShape,
  }),
  z.strictObject({
    orbit: z.literal('pass'),
    altitudeKm: seeded(250, 2000).default(550).describe('Height of the circular orbit'),
    inclinationDeg: seeded(1, 179).default(97.6).describe('Inclination'),
    maxElDeg: seeded(5, 90).default([20, 75]).describe('Elevation at culmination'),
    risesAtS: within(-600, 86_400, 'Negative for a pass already under way').default(120),
    known: known.default('elements'),
    ...knownShape,
    ...beaconShape,
  }),
  z.strictObject({
    orbit: z.literal('file'),
    file: orbitFile.describe('The true orbit: TLE, OMM, OEM, Intelsat set or az/el table'),
    sat: targetSpecShape.sat,
    known: known.optional().describe('By default elements if there is a knownFile, else direction'),
    knownFile: orbitFile.optional().describe('The elements that the station has; by default file'),
    knownSat: targetSpecShape.sat,
    startErrorHpbw: knownShape.startErrorHpbw,
    ...beaconShape,
  }),
  z.strictObject({
    orbit: z.literal('drifting'),
    azDeg: within(0, 360, 'Azimuth at the start'),
    elDeg: within(0, 90, 'Elevation at the start'),
    driftDegMin: within(0, 600, 'Speed across the sky').default(0),
    headingDeg: seeded(0, 360).default([0, 360]).describe('0 is up, 90 toward larger azimuth'),
    known: z.enum(['direction', 'nothing']).default('direction'),
    startErrorHpbw: knownShape.startErrorHpbw,
    ...beaconShape,
  }),
  z.strictObject({
    orbit: z.literal('beside'),
    of: idSchema.describe('A satellite listed before this one, or a target of the station'),
    crossElDeg: within(-90, 90, 'Offset toward larger azimuth').default(0),
    elDeg: within(-90, 90, 'Offset upward').default(0),
    ...beaconShape,
  }),
  z.strictObject({ orbit: z.literal('as-configured'), ...beaconShape }),
]);

const axisSchema = z
  .strictObject({
    minDeg: within(-730, 730, 'End stop; by default 5° beyond the soft limit').optional(),
    maxDeg: within(-730, 730, 'End stop; by default 5° beyond the soft limit').optional(),
    speedDegS: within(0.001, 100, "By default the station's figure").optional(),
    accelerationDegS2: within(0.001, 1000, 'By default full speed in 0.1 s').optional(),
    backlashDeg: within(0, 10, 'Play between motor and axis').optional(),
    encoderStepDeg: within(0, 10, 'Step of the encoder').optional(),
    sensorNoiseDeg: within(0, 10, 'RMS noise on each reading').optional(),
    deadBandDeg: within(0, 20, 'Makes it a relay drive with this dead band').optional(),
    startDeg: within(-730, 730, "By default the target's known direction, or stow").optional(),
    sensorOn: z.enum(['axis', 'motor']).optional().describe('On the motor it misses the backlash'),
    slowSpeedDegS: within(0.0001, 100, 'Makes it a relay drive with this second speed').optional(),
    slowWithinDeg: within(0, 90, 'How far from the set-point it slows down').optional(),
    coastS: within(0, 5, 'Makes it a relay drive that runs down for this long').optional(),
    overshootPct: within(0, 80, 'How far a servo goes past a small step').optional(),
    loopHz: within(0.05, 3, 'How fast that servo rings; by default 0.8').optional(),
  })
  .refine((axis) => !axis.overshootPct || !(axis.slowSpeedDegS ?? axis.coastS), {
    path: ['overshootPct'],
    error: 'is for a servo; leave out slowSpeedDegS and coastS, which make a relay drive',
  })
  .prefault({});

const misalignmentSchema = z.strictObject({
  azOffsetDeg: within(-360, 360, 'True azimuth less the encoder').default(0),
  elOffsetDeg: within(-90, 90, 'True elevation less the encoder').default(0),
  tiltNorthDeg: within(-10, 10, 'The azimuth axis leans north').default(0),
  tiltEastDeg: within(-10, 10, 'The azimuth axis leans east').default(0),
  collimationDeg: within(-10, 10, 'The beam squints toward larger azimuth').default(0),
  skewDeg: within(-10, 10, 'The axes are out of square; a high beam leans right').default(0),
  sagDeg: within(-10, 10, 'Droop at the horizon').default(0),
  bySeedDeg: within(0, 10, 'A further error on the sky, in a direction by seed').default(0),
});

const receiverSchema = z.strictObject({
  floorDbm: within(-220, 0, 'Noise floor').default(-110),
  noiseDb: within(0, 10, 'RMS white noise on each level').default(0.05),
  sampleMs: within(10, 10_000, 'Time between samples').default(100),
  delayMs: within(0, 10_000, 'Age of a sample when it is given out').default(100),
  filterS: within(0, 30, 'Time constant of a low-pass filter on the level').default(0),
  slopeErrorPct: within(-50, 50, 'How much too large it shows a change of level').default(0),
  systemNoiseK: within(10, 5000, 'In clear sky. With it, rain adds noise').optional(),
  lobeSquintHpbw: within(0.05, 1, 'Offset of each switched lobe').default(0.25),
  monopulseGainDb: seeded(-20, 20).default([-2, 2]).describe('Gain error of each channel'),
  monopulseRotationDeg: seeded(-180, 180).default([-30, 30]).describe('Turn of the channels'),
  monopulseNoiseHpbwPct: within(0, 100, 'RMS noise on each sample').default(1),
});

const jackSchema = z.strictObject({
  fixedArmM: within(0.05, 10, "From the axis to the jack's pivot on the mount").default(0.75),
  movingArmM: within(0.05, 10, "From the axis to the jack's eye on the dish").default(0.3),
  angleAtZeroDeg: within(30, 150, 'Between the two arms, at an hour angle of 0').default(80),
});

const polarSchema = z.strictObject({
  axisTiltDeg: within(
    -10,
    10,
    "How much steeper than the latitude; by default the station's",
  ).optional(),
  declinationDeg: within(-30, 30, "By default the station's").optional(),
  jack: jackSchema.optional().describe('Makes the counts follow the length of a jack'),
});

const obstructionSchema = z.strictObject({
  fromAzDeg: within(0, 360, 'Where it begins, from the bow or from north; it runs clockwise'),
  toAzDeg: within(0, 360, 'Where it ends'),
  belowElDeg: within(-90, 180, 'Its top, above the deck').default(180),
  lossDb: within(0, 200, 'What it takes from a beam that is wholly behind it').default(40),
  edgeDeg: within(0.01, 30, 'How far the beam moves from wholly clear to wholly behind').default(1),
});

export const plantAntennaSchema = z.strictObject({
  satellite: idSchema.optional().describe('What it tracks; by default the first satellite'),
  beamwidthDeg: within(0.005, 180, "The true figure; by default the station's").optional(),
  gOverTDbK: within(-40, 70, 'Sets how strong the Sun is').default(25),
  azimuth: axisSchema,
  elevation: axisSchema,
  polarisation: axisSchema,
  misalignment: misalignmentSchema.prefault({}),
  polar: polarSchema.prefault({}),
  obstructions: z.array(obstructionSchema).max(64).default([]),
  windHpbwPct: within(0, 1000, 'RMS deflection on each axis, unseen by the encoders').default(0),
  scintillationDb: within(0, 10, 'RMS scintillation').default(0),
  scintillationCornerHz: within(0.01, 2, 'Flat to here, then falling as f^(−8/3)').optional(),
  beamOvality: within(1, 3, 'How many times as long as wide the beam is').default(1),
  beamTiltDeg: seeded(-180, 180).default([0, 180]).describe('Of its length; 0 is upright'),
  thermalDriftHpbwPct: within(0, 1000, 'Amplitude of a daily bending').default(0),
  steadyWindHpbwPct: within(0, 1000, 'Mean deflection by a wind with gusts').default(0),
  refractionErrorPct: within(-100, 100, "Refraction over the station's formula").default(0),
  recorded: z
    .strictObject({
      levelFile: z.string().min(1).optional().describe('CSV of time and level or attenuation'),
      windFile: z.string().min(1).optional().describe('CSV of time and wind speed'),
      windAt20HpbwPct: within(0, 1000, 'Deflection by a wind of 20 m/s').default(10),
    })
    .prefault({}),
  receiver: receiverSchema.prefault({}),
});

/** The keys of a scenario's `plant` that describe physics. */
export const plantShape = {
  satellites: z.record(idSchema, satelliteSchema).default({}),
  antennas: z.record(idSchema, plantAntennaSchema).default({}),
  platform: platformSchema.optional().describe('The ship or vehicle that the antennas stand on'),
  sun: z
    .strictObject({ fluxSfu: within(1, 1e6, "Solar flux at the antenna's frequency") })
    .optional(),
};

export type PlantSpec = z.output<z.ZodObject<typeof plantShape>>;
export type SatelliteSpec = z.output<typeof satelliteSchema>;
export type SatelliteSpecOf<Orbit> = Extract<SatelliteSpec, { orbit: Orbit }>;
export type PlantAntennaSpec = z.output<typeof plantAntennaSchema>;
export type MisalignmentSpec = z.output<typeof misalignmentSchema>;
export type JackSpec = z.output<typeof jackSchema>;
export type ObstructionSpec = z.output<typeof obstructionSchema>;
export type ReceiverSpec = z.output<typeof receiverSchema>;
