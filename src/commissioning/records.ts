import { z } from 'zod';
import type { Calibration } from './procedures/pointing.js';
import { PROCEDURES, type ProcedureName, type Report, reportSchema } from './procedures/report.js';
import { isoTime } from '../core/clock.js';
import type { Json } from '../core/values.js';
import { PERFECT_MOUNT, POINTING_TERMS } from '../mount/pointing-model.js';
import type { Alarm } from '../station/types.js';
import type { Antenna, Context } from './context.js';

const angles = z.object({ azDeg: z.number(), elDeg: z.number() });

const calibrationSchema = z.object({
  version: z.literal(1),
  /** The configured offsets that the model was fitted on top of. */
  offsets: angles,
  model: z.record(z.enum(POINTING_TERMS), z.number()),
  peaks: z.array(z.object({ source: z.string(), axes: angles, truth: angles })),
});

const acceptedSchema = reportSchema.extend({ version: z.literal(1), time: z.string() });

export type AcceptedReport = Report & { readonly time: string };

const NO_CALIBRATION: Calibration = { model: PERFECT_MOUNT, peaks: [] };

/** The accepted results of one antenna. The pointing model among them is put to use in its mount. */
export class Records {
  calibration = NO_CALIBRATION;
  readonly reports: Partial<Record<ProcedureName, AcceptedReport>> = {};
  private readonly unusable: Alarm;
  private problem: string | null = null;

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
  ) {
    const { store, alarms } = context;
    this.unusable = alarms.define({
      id: `${antenna.id}.pointing-model`,
      severity: 'minor',
      action: 'Fit the pointing model again, or clear it.',
    });
    for (const name of PROCEDURES) {
      const accepted = acceptedSchema.safeParse(store.read(this.keyOf(name))).data;
      if (accepted) this.reports[name] = { time: accepted.time, ...reportSchema.parse(accepted) };
    }
    const stored = store.read(this.keyOf('model'));
    if (stored === undefined) return;
    const known = calibrationSchema.safeParse(stored).data;
    const { azDeg, elDeg } = this.offsets;
    if (!known) this.problem = 'The stored pointing model cannot be read, and is not used';
    else if (known.offsets.azDeg === azDeg && known.offsets.elDeg === elDeg) this.use(known);
    else this.problem = 'The pointing model is not used: it was fitted with other offsetDeg values';
  }

  start(): void {
    this.unusable.set(this.problem);
  }

  async keepReport(name: ProcedureName, report: Report): Promise<void> {
    const { clock, store } = this.context;
    const accepted = (this.reports[name] = { time: isoTime(clock.utcMs()), ...report });
    await store.write(this.keyOf(name), { version: 1, ...accepted });
  }

  /** `null` goes back to a perfect mount. */
  async keepCalibration(calibration: Calibration | null): Promise<void> {
    this.use(calibration ?? NO_CALIBRATION);
    this.unusable.set(null);
    const record = calibration && { version: 1, offsets: this.offsets, ...calibration };
    await this.context.store.write(this.keyOf('model'), record as Json);
  }

  private use({ model, peaks }: Calibration): void {
    this.calibration = { model, peaks };
    this.antenna.mount.pointingModel = model;
  }

  private get offsets(): { azDeg: number; elDeg: number } {
    const { azimuth, elevation } = this.antenna.config;
    return { azDeg: azimuth.offsetDeg, elDeg: elevation.offsetDeg };
  }

  private keyOf(name: string): string {
    return `commissioning.${this.antenna.id}.${name}`;
  }
}
