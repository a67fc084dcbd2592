import { z } from 'zod';
import type { PointSpec } from '../core/values.js';
import { figuresOf, type NamedFigure } from '../mount/wear-figures.js';
import { grownWear, isWorse, type Mark, marksOf, type WearMarks } from '../mount/wear-growth.js';
import type { Alarm, StationPart } from '../station/types.js';
import type { Antenna, FeatureContext } from './interface.js';

const SHOW_EVERY_MS = 10_000;
const SAVE_EVERY_MS = 900_000;
/** The worst that a figure shows in this time is taken to be normal for the mount. */
const SETTLING_MS = 3_600_000;
/** Ice or a passing obstruction is not wear. */
const LASTING_MS = 1_800_000;

const measures = z.record(z.string(), z.object({ value: z.number(), sigma: z.number().min(0) }));
const storedSchema = z.object({
  version: z.literal(1),
  learntFor: z.string(),
  figures: measures,
  normal: measures,
});

/** Rounds to three digits. That is slow and figures seldom change, so the last result is kept. */
function rounder(): (value: number) => number {
  let last = NaN;
  let rounded = NaN;
  return (value) => {
    if (value !== last) rounded = Number(Number(value.toFixed(6)).toPrecision(3));
    last = value;
    return rounded;
  };
}

/** Shows and keeps what one antenna has learnt of itself, and warns when that grows worse. */
class WearRecord {
  private readonly figures: NamedFigure[];
  private readonly views: (() => void)[];
  private readonly alarm: Alarm;
  private readonly key: string;
  /** Other equipment, or another band, starts afresh. */
  private readonly learntFor: string;
  private normal: WearMarks = {};
  private readonly settling = new Map<string, { fromMs: number; mark: Mark }>();
  private saved: string;
  private surveySigma = NaN;

  constructor(
    private readonly antenna: Antenna,
    private readonly context: FeatureContext,
  ) {
    const { id, mount, rotator, receiver, beamwidthDeg } = antenna;
    this.key = `wear.${id}`;
    this.learntFor = JSON.stringify([rotator.driver, receiver?.driver ?? null, beamwidthDeg]);
    this.figures = figuresOf(mount.wear, mount.geometry);
    this.views = this.figures.map((figure) => this.define(figure));
    this.alarm = context.alarms.define({
      id: `${id}.wear`,
      severity: 'warning',
      action:
        'Have the gears and drives looked at. Tracking allows for it meanwhile. Send accept-wear to take it as normal.',
      delayMs: LASTING_MS,
    });
    this.restore();
    this.saved = JSON.stringify(this.record());
  }

  review(nowMs: number): void {
    const { mount, beamwidthDeg } = this.antenna;
    for (const view of this.views) view();
    const marks = marksOf(mount.wear, mount.geometry);
    for (const [name, mark] of marks) {
      const seen = this.settling.get(name) ?? { fromMs: nowMs, mark };
      this.settling.set(name, seen);
      // The first measurements are rough, and a servo that rings lands differently from time to time.
      const isRough = nowMs - seen.fromMs < SETTLING_MS / 4;
      if (isRough || isWorse(name, mark.value, seen.mark.value)) seen.mark = mark;
      if (nowMs - seen.fromMs >= SETTLING_MS) this.normal[name] ??= seen.mark;
    }
    // A survey is worth keeping at once, since the next start would have to make it again.
    const { sigma } = mount.wear.beamUpDeg;
    if (sigma !== this.surveySigma) void this.save();
    this.surveySigma = sigma;
    this.alarm.set(grownWear(marks, this.normal, beamwidthDeg, mount.resolutionDeg));
  }

  accept(forget: boolean): Promise<void> {
    const { wear, geometry } = this.antenna.mount;
    if (forget) for (const { figure } of this.figures) figure.forget();
    this.normal = forget ? {} : Object.fromEntries(marksOf(wear, geometry));
    this.settling.clear();
    this.review(this.context.clock.monotonicMs());
    return this.save();
  }

  async save(): Promise<void> {
    const record = this.record();
    const text = JSON.stringify(record);
    if (text === this.saved) return;
    this.saved = text;
    await this.context.store.write(this.key, record);
  }

  private record(): z.output<typeof storedSchema> {
    const learnt = this.figures.filter(({ figure }) => figure.isKnown && !figure.isConfigured);
    const figures = Object.fromEntries(
      learnt.map(({ name, figure: { value, sigma } }) => [name, { value, sigma }]),
    );
    return { version: 1, learntFor: this.learntFor, figures, normal: this.normal };
  }

  /** A record that cannot be read loses nothing that will not be measured again. */
  private restore(): void {
    const stored = storedSchema.safeParse(this.context.store.read(this.key)).data;
    if (stored?.learntFor !== this.learntFor) return;
    this.normal = stored.normal;
    for (const { name, figure } of this.figures) {
      const measure = stored.figures[name];
      if (measure) figure.learn(measure.value, measure.sigma);
    }
  }

  private define({ name, label, unit, figure, mayBeNegative }: NamedFigure): () => void {
    const { points } = this.context;
    const spec: PointSpec = { label, type: 'number', unit };
    const prefix = `antennas.${this.antenna.id}.wear.${name}`;
    const value = points.define(prefix, spec);
    const sigma = points.define(`${prefix}Sigma`, { ...spec, label: `${label}, uncertainty` });
    const shownValue = rounder();
    const shownSigma = rounder();
    return () => {
      const measured = mayBeNegative ? figure.value : Math.max(0, figure.value);
      const exact = figure.isConfigured ? measured : shownValue(measured);
      value.set(figure.isKnown ? exact : null, 'good');
      sigma.set(shownSigma(figure.sigma), 'good');
    };
  }
}

/** What each antenna has learnt of its mount, receiver and beam: its points, file and alarm. */
export function createMountWear(context: FeatureContext): StationPart {
  const { antennas, clock, gate } = context;
  const driven = antennas.all().filter(({ rotator }) => !rotator.rotator.capabilities.watchOnly);
  const records = new Map(driven.map((a) => [a.id, new WearRecord(a, context)]));
  const review = (): void => records.forEach((record) => record.review(clock.monotonicMs()));
  const save = async (): Promise<void> => {
    await Promise.all([...records.values()].map((record) => record.save()));
  };
  gate.register({
    type: 'accept-wear',
    summary:
      "Take the mount's present wear as normal; with forget, measure it afresh after a repair",
    says: ({ antenna, forget }) =>
      forget
        ? `had the wear of ${antenna} measured afresh`
        : `accepted the wear of ${antenna} as normal`,
    role: 'engineer',
    lasting: true,
    fields: { antenna: z.string().max(64), forget: z.boolean().default(false) },
    run: ({ antenna, forget }) => records.get(antennas.get(antenna).id)?.accept(forget),
  });
  review();
  let shownAtMs = clock.monotonicMs();
  let savedAtMs = shownAtMs;
  return {
    tick() {
      const nowMs = clock.monotonicMs();
      if (nowMs - shownAtMs < SHOW_EVERY_MS) return;
      shownAtMs = nowMs;
      review();
      if (nowMs - savedAtMs < SAVE_EVERY_MS) return;
      savedAtMs = nowMs;
      void save();
    },
    stop: save,
  };
}
