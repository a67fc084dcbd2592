import { z } from 'zod';
import { DEFAULT_EFFICIENCY } from './antenna.js';
import { REFERENCE_K } from './noise.js';

const between = (min: number, max: number, description: string): z.ZodNumber =>
  z.number().min(min).max(max).describe(description);

const loss = (description: string): z.ZodOptional<z.ZodNumber> =>
  between(0, 100, description).optional();

const antennaShape = {
  diameterM: between(0.05, 500, 'Of a dish').optional(),
  efficiency: between(0.01, 1, `Of its aperture; ${DEFAULT_EFFICIENCY} by default`).optional(),
  surfaceRmsMm: between(0, 100, 'Surface error, if the efficiency leaves it out').optional(),
  gainDbi: between(-50, 100, 'In place of a diameter').optional(),
  beamwidthDeg: between(0.001, 360, 'Half-power, if not from the diameter').optional(),
  pointingErrorDeg: between(0, 90, 'How far the beam is off its target').optional(),
  feedLossDb: loss('Between the antenna and the amplifier'),
};

const transmitterSchema = z.strictObject({
  eirpDbw: between(-100, 150, 'In place of a power and an antenna').optional(),
  powerW: between(1e-6, 1e6, 'At the amplifier').optional(),
  backOffDb: loss('Below that power or EIRP'),
  ...antennaShape,
});

const stageSchema = z.strictObject({
  name: z.string().max(64).optional(),
  gainDb: between(-100, 150, 'Needed unless it is the last stage').optional(),
  noiseTemperatureK: between(0, 1e9, 'At its input').optional(),
  noiseFigureDb: between(0, 60, 'In place of a noise temperature').optional(),
  lossDb: loss('Of a cable or filter, in place of gain and noise'),
});

const receiverSchema = z.strictObject({
  gOverTDbK: between(-60, 80, 'In place of an antenna and its noise').optional(),
  ...antennaShape,
  antennaTemperatureK: between(0, 1e6, 'Sky and ground noise in clear weather').optional(),
  feedTemperatureK: between(1, 1000, `Physical; ${REFERENCE_K} by default`).optional(),
  stages: z.array(stageSchema).min(1).max(32).optional().describe('From the LNA on'),
});

const hopSchema = z.strictObject({
  frequencyMHz: between(10, 300_000, 'Of the carrier'),
  rangeKm: between(0.001, 1e11, 'From transmitter to receiver'),
  atmosphericLossDb: loss('In clear weather'),
  rainLossDb: loss('On a downlink it adds noise too'),
  polarisationErrorDeg: between(0, 89, 'Between two linear polarisations').optional(),
  otherLossDb: loss('Anything else'),
  transmitter: transmitterSchema,
  receiver: receiverSchema,
});

const carrierSchema = z.strictObject({
  bitRateBps: between(0.01, 1e12, 'Of information'),
  requiredEbN0Db: between(-1.6, 50, 'For the error rate that is wanted').optional(),
  implementationLossDb: loss('Of the modem'),
});

export const budgetSchema = z.strictObject({
  version: z.literal(1).default(1),
  uplink: hopSchema.optional(),
  downlink: hopSchema.optional(),
  carrier: carrierSchema.optional(),
});

export type BudgetSpec = z.output<typeof budgetSchema>;
export type HopSpec = z.output<typeof hopSchema>;
export type AntennaSpec = z.output<z.ZodObject<typeof antennaShape>>;
export type StageSpec = z.output<typeof stageSchema>;
