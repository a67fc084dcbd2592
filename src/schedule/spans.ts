// From the times in a command to the spans that are booked.
import { isoTime, sleep } from '../core/clock.js';
import { BoresightError, hasCode } from '../core/errors.js';
import { nextPass } from '../sky/passes.js';
import type { Target } from '../sky/target.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../sky/time.js';
import type { TrackingMode } from '../tracking/types.js';
import type { Span } from './conflicts.js';
import type { Antenna, Context } from './context.js';
import { clearsMask } from './timetable.js';

/** Elements say little of a pass that is further off than this. */
const FURTHEST_PASS_DAYS = 60;
const FURTHEST_SPAN_DAYS = 366;
export const MOST_REPEATS = 400;
/** The start of a pass under way is looked for this far back. */
const LONGEST_PASS_MS = 14 * HOUR_MS;
/** A listed AOS may lie a moment before the rise that a new search finds. */
const AT_RISE_MS = 5000;
const PERIODS_MS = { hour: HOUR_MS, day: DAY_MS, week: 7 * DAY_MS };

export interface Times {
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

export interface Repeat {
  readonly every: keyof typeof PERIODS_MS | 'pass';
  readonly count?: number | undefined;
  readonly until?: string | undefined;
}

export type Pass = Span & { readonly maxElDeg: number };

const invalid = (message: string): BoresightError => new BoresightError('invalid', message);

/** Finds when one antenna can see one target. */
export class SpanFinder {
  private readonly lowestDeg: number;

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly targetId: string,
    private readonly target: Target,
  ) {
    this.lowestDeg = antenna.mount.geometry.horizonDeg;
  }

  /** What stands in the way only now, such as a fault, does not keep a later time from being booked. */
  refuseMode(mode: TrackingMode): void {
    const { antenna, targetId, target } = this;
    try {
      antenna.controller.check({ kind: 'track', targetId, target, mode });
    } catch (error) {
      if (hasCode(error, 'unsupported')) throw error;
    }
  }

  /** A `from` that has passed means now. */
  read({ from, to }: Times): { fromUtcMs: number; toUtcMs: number | undefined } {
    const fromUtcMs = Math.max(from ? Date.parse(from) : 0, this.context.clock.utcMs());
    const toUtcMs = to ? Date.parse(to) : undefined;
    if (toUtcMs !== undefined && toUtcMs <= fromUtcMs) {
      throw invalid('"to" must be later than now, and than "from"');
    }
    return { fromUtcMs, toUtcMs };
  }

  refuseIfFar(utcMs: number, ofPasses = true): void {
    const days = ofPasses ? FURTHEST_PASS_DAYS : FURTHEST_SPAN_DAYS;
    if (utcMs <= this.context.clock.utcMs() + days * DAY_MS) return;
    throw new BoresightError('out-of-range', `the schedule reaches ${days} days ahead`);
  }

  /** The first pass that has not ended by a time. It begins no earlier than that. */
  passFrom(utcMs: number): Pass {
    const pass = nextPass(this.target, utcMs, this.lowestDeg);
    if (pass === null) {
      if (this.target.lookAt(utcMs) === null)
        throw new BoresightError('refused', this.target.whyUnknown(utcMs));
      const message = `${this.targetId} does not rise within three days of ${isoTime(utcMs)}`;
      throw new BoresightError('not-found', message);
    }
    const { aosUtcMs, losUtcMs, maxElDeg } = pass;
    return { fromUtcMs: aosUtcMs ?? utcMs, toUtcMs: losUtcMs ?? Infinity, maxElDeg };
  }

  /** The whole of the pass that is under way at a time, or of the next. */
  wholePass(utcMs: number, named: boolean): Pass {
    const { antenna, target, targetId, lowestDeg } = this;
    if (named) this.refuseIfLow(utcMs);
    let pass = this.passFrom(utcMs);
    if (pass.toUtcMs === Infinity)
      throw invalid(`${targetId} never sets; say with "to" when to leave it`);
    let startUtcMs = pass.fromUtcMs;
    const isUp = (atUtcMs: number): boolean => (target.lookAt(atUtcMs)?.elDeg ?? -90) >= lowestDeg;
    if (startUtcMs === utcMs) {
      while (isUp(startUtcMs) && utcMs - startUtcMs < LONGEST_PASS_MS) startUtcMs -= MINUTE_MS;
      pass = this.passFrom(startUtcMs);
    }
    if (clearsMask(antenna, target, pass)) return pass;
    const message = `the pass of ${targetId} at ${isoTime(pass.fromUtcMs)} stays behind the horizon mask`;
    throw new BoresightError('out-of-range', message);
  }

  /** Throws unless the target is up at some time in the span. */
  refuseIfDown({ fromUtcMs, toUtcMs }: Span): void {
    const { antenna, target, targetId } = this;
    const look = target.lookAt(fromUtcMs);
    if (look !== null && look.elDeg >= this.lowestDeg) {
      const isStuck = target.motion !== 'orbit' && target.motion !== 'celestial' && antenna.driven;
      if (!isStuck || antenna.mount.axesFor(look) !== null) return;
      throw new BoresightError(
        'out-of-range',
        `${targetId} is outside the limits of ${antenna.id}`,
      );
    }
    const riseUtcMs = this.passFrom(fromUtcMs).fromUtcMs;
    if (riseUtcMs < toUtcMs) return;
    throw new BoresightError(
      'not-found',
      `${this.targetId} does not rise until ${isoTime(riseUtcMs)}`,
    );
  }

  /** The spans of a service's booking. Many passes take a while to find, so it lets the station run. */
  async spansOf(times: Times, repeat: Repeat | undefined): Promise<Span[]> {
    const { clock } = this.context;
    const { fromUtcMs, toUtcMs } = this.read(times);
    const ofPasses = toUtcMs === undefined;
    this.refuseIfFar(fromUtcMs, ofPasses);
    const whole =
      toUtcMs === undefined
        ? this.wholePass(fromUtcMs, times.from !== undefined)
        : { fromUtcMs, toUtcMs };
    const spans = [{ fromUtcMs: Math.max(whole.fromUtcMs, clock.utcMs()), toUtcMs: whole.toUtcMs }];
    // A first span that is already under way repeats at the time that was given.
    const model = { ...whole, fromUtcMs: times.from ? Date.parse(times.from) : fromUtcMs };
    if (repeat) this.checkRepeat(repeat, model, ofPasses);
    const untilUtcMs = repeat?.until ? Date.parse(repeat.until) : Infinity;
    while (repeat && spans.length < (repeat.count ?? Infinity)) {
      const span = this.repetition(model, spans, repeat);
      if (span === null || span.fromUtcMs > untilUtcMs) break;
      if (spans.push(span) > MOST_REPEATS) {
        throw new BoresightError('too-large', `a booking repeats at most ${MOST_REPEATS} times`);
      }
      await sleep(clock, 0);
    }
    for (const span of spans) {
      this.refuseIfFar(span.toUtcMs, ofPasses);
      if (!ofPasses) this.refuseIfDown(span);
      const unknown = [span.fromUtcMs, span.toUtcMs].find(
        (utcMs) => !ofPasses && this.target.lookAt(utcMs) === null,
      );
      if (unknown !== undefined)
        throw new BoresightError('refused', this.target.whyUnknown(unknown));
    }
    return spans;
  }

  private checkRepeat({ every, count, until }: Repeat, model: Span, ofPasses: boolean): void {
    if (count === undefined && until === undefined)
      throw invalid('give "repeat" a "count" or an "until"');
    if (ofPasses !== (every === 'pass')) {
      throw invalid(
        'a pass repeats every "pass", and a span with "to" every "hour", "day" or "week"',
      );
    }
    if (every !== 'pass' && model.toUtcMs - model.fromUtcMs > PERIODS_MS[every]) {
      throw invalid(`it lasts longer than one ${every}, so it would overlap itself`);
    }
  }

  private repetition(model: Span, spans: readonly Span[], { every }: Repeat): Span | null {
    if (every !== 'pass') {
      const byMs = spans.length * PERIODS_MS[every];
      return { fromUtcMs: model.fromUtcMs + byMs, toUtcMs: model.toUtcMs + byMs };
    }
    const lastUtcMs = spans.at(-1)?.toUtcMs ?? 0;
    for (let utcMs = lastUtcMs; utcMs < lastUtcMs + 3 * DAY_MS;) {
      const pass = nextPass(this.target, utcMs + MINUTE_MS, this.lowestDeg);
      if (pass?.aosUtcMs == null || pass.losUtcMs === null) return null;
      const span = { fromUtcMs: pass.aosUtcMs, toUtcMs: pass.losUtcMs };
      if (clearsMask(this.antenna, this.target, span)) return span;
      utcMs = span.toUtcMs;
    }
    return null;
  }

  /** Whoever names a pass that the antenna cannot reach does not mean the one after it. */
  private refuseIfLow(utcMs: number): void {
    const { antenna, target, targetId, lowestDeg } = this;
    const pass = nextPass(target, utcMs, 0);
    if (
      pass === null ||
      (pass.aosUtcMs ?? utcMs) > utcMs + AT_RISE_MS ||
      pass.maxElDeg >= lowestDeg
    )
      return;
    const message = `that pass of ${targetId} stays under ${lowestDeg}°, the lowest that ${antenna.id} can point`;
    throw new BoresightError('out-of-range', message);
  }
}
