import { z } from 'zod';

export const PROCEDURES = ['pointing', 'north', 'pattern', 'g-over-t', 'axes'] as const;
export type ProcedureName = (typeof PROCEDURES)[number];

const figureSchema = z.object({
  name: z.string(),
  label: z.string(),
  /** `null` where the data could not determine it. */
  value: z.number().nullable(),
  unit: z.string(),
  /** One standard deviation, where the data gives one. */
  uncertainty: z.number().optional(),
});

const plotSchema = z.object({
  title: z.string(),
  xLabel: z.string(),
  yLabel: z.string(),
  /** The first is the measurement, and a second is what to compare it with. */
  series: z.array(
    z.object({ name: z.string(), points: z.array(z.tuple([z.number(), z.number()])) }),
  ),
});

/** What every procedure gives, in a form that a client can show with no knowledge of it. */
export const reportSchema = z.object({
  figures: z.array(figureSchema),
  notes: z.array(z.string()),
  plots: z.array(plotSchema),
});

export type Figure = z.output<typeof figureSchema>;
export type Plot = z.output<typeof plotSchema>;
export type PlotPoint = [x: number, y: number];
export type Report = z.output<typeof reportSchema>;

export const rounded = (value: number, digits = 4): number => Number(value.toFixed(digits));

export function figure(name: string, label: string, value: number | null, unit: string): Figure {
  return { name, label, value: value === null ? null : rounded(value), unit };
}

export const plotPoint = (x: number, y: number): PlotPoint => [rounded(x), rounded(y)];
