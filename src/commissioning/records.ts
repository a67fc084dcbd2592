import { z } from 'zod';
import { fitArc } from './procedures/arc.js';
import type { Calibration } from './procedures/pointing.js';
import { PROCEDURES, type ProcedureName, type Report, reportSchema } from './procedures/report.js';
import { isoTime } from '../core/clock.js';
import { messageOf } from '../core/errors.js';
import type { Json } from '../core/values.js';
import { PERFECT_MOUNT, POINTING_TERMS } from '../mount/pointing-model.js';
import type { Alarm } from '../station/types.js';
import type { Antenna, Context } from './context.js';

const angles = z.object({ azDeg: z.number(), elDeg: z.number() });

const calibrationSchema = z.object({
  version: z.literal(1),
  /** The configured offsets that the model was fitted on top of. */
  offsets: angles,
  /** How the axes lay; az-el if it is left out. */
  geometry: z.string().optional(),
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
    this.problem = known
      ? this.restore(known)
      : 'The stored pointing model cannot be read, and is not used';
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
    const { geometry, wear } = this.antenna.mount;
    // It was measured in the degrees of the calibration before.
    if (geometry.arc) wear.beamAcrossDeg.forget();
    const record = calibration && { version: 1, ...this.setting, ...calibration };
    await this.context.store.write(this.keyOf('model'), record as Json);
  }

  /** Gives the reason if it cannot be used. */
  private restore(stored: z.output<typeof calibrationSchema>): string | null {
    const { offsets, geometry } = this.setting;
    const unused = 'The pointing model is not used';
    if (stored.geometry !== geometry) return `${unused}: it was fitted for another geometry`;
    if (stored.offsets.azDeg !== offsets.azDeg || stored.offsets.elDeg !== offsets.elDeg) {
      return `${unused}: it was fitted with other offsetDeg values`;
    }
    try {
      this.use(stored);
      return null;
    } catch (error) {
      return `${unused}: ${messageOf(error)}`;
    }
  }

  private use({ model, peaks }: Calibration): void {
    const { mount } = this.antenna;
    const { arc } = mount.geometry;
    if (arc) arc.fit = fitArc(arc, peaks);
    mount.pointingModel = model;
    this.calibration = { model, peaks };
  }

  /** What a calibration was made on top of. A bolted axis has no reading, and so no offset. */
  private get setting(): Pick<z.output<typeof calibrationSchema>, 'offsets' | 'geometry'> {
    const { azimuth, elevation, geometry = 'az-el', orientation } = this.antenna.mount.config;
    const elDeg = this.antenna.mount.geometry.arc ? 0 : elevation.offsetDeg;
    const offsets = { azDeg: azimuth.offsetDeg, elDeg };
    const name = orientation === 'xsye' ? `${geometry} ${orientation}` : geometry;
    return name === 'az-el' ? { offsets } : { offsets, geometry: name };
  }

  private keyOf(name: string): string {
    return `commissioning.${this.antenna.id}.${name}`;
  }
}
