import { rounded } from '../../core/values.js';
/** What was found with the feed at one trim. */
export type Trial = {
  readonly trimDeg: number;
  /** The mean of a cross-polar reading, which is best at its lowest. */
  readonly reading: number | null;
  /** The satellite operator's word, which is best at its highest. */
  readonly isolationDb: number | null;
};

const MOST_TRIALS = 100;

/** The trims that have been tried, the present one last. */
export class Trials {
  all: readonly Trial[] = [];
  private sum = 0;
  private count = 0;

  get present(): Trial | undefined {
    return this.all.at(-1);
  }

  /** The operator's word outranks a reading. */
  get bestTrimDeg(): number | null {
    const byWord = this.all.some(({ isolationDb }) => isolationDb !== null);
    const badness = ({ reading, isolationDb }: Trial): number =>
      (byWord ? isolationDb && -isolationDb : reading) ?? Infinity;
    const [best] = this.all
      .filter((trial) => badness(trial) < Infinity)
      .sort((a, b) => badness(a) - badness(b));
    return best?.trimDeg ?? null;
  }

  /** A trim that is tried again keeps what was reported for it. */
  begin(trimDeg: number): void {
    const trial = { trimDeg: rounded(trimDeg, 2), reading: null, isolationDb: null };
    const earlier = this.all.find((other) => other.trimDeg === trial.trimDeg);
    this.all = [
      ...this.all.filter((other) => other !== earlier).slice(1 - MOST_TRIALS),
      earlier ?? trial,
    ];
    this.sum = this.count = 0;
  }

  read(value: number): void {
    this.sum += value;
    this.count++;
    this.note({ reading: rounded(this.sum / this.count, 2) });
  }

  note(found: Partial<Trial>): void {
    const { present } = this;
    if (present) this.all = [...this.all.slice(0, -1), { ...present, ...found }];
  }
}
