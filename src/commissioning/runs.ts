import { Instrument } from './procedures/instrument.js';
import type { Calibration, Outcome } from './procedures/pointing.js';
import type { ProcedureName } from './procedures/report.js';
import { isoTime } from '../core/clock.js';
import { BoresightError, messageOf } from '../core/errors.js';
import type { ValuesOf } from '../core/point-specs.js';
import type { PointSpec } from '../core/values.js';
import type { Order } from '../tracking/types.js';
import type { WritablePoint } from '../station/points.js';
import type { Antenna, Context } from './context.js';
import { Records } from './records.js';
import type { CommissioningView, RunView } from './view.js';

const POINTS = {
  procedure: { label: 'Procedure', type: 'text' },
  procedureState: { label: 'State of the procedure', type: 'text' },
  procedureProgressPct: { label: 'Progress of the procedure', type: 'number', unit: '%' },
  procedureStep: { label: 'Step of the procedure', type: 'text' },
} satisfies Record<string, PointSpec>;

export type ProcedurePoints = ValuesOf<typeof POINTS>;

export type Work = (instrument: Instrument) => Promise<Outcome>;

/** Runs one antenna's procedures, one at a time, and holds the result until it is accepted. */
export class ProcedureRuns {
  readonly records: Records;
  private readonly points: Record<keyof typeof POINTS, WritablePoint>;
  private run: RunView | null = null;
  private outcome: Outcome | null = null;
  private abortedBecause: string | null = null;
  private ownOrder: Order | null = null;
  private ended: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    readonly antenna: Antenna,
  ) {
    this.records = new Records(context, antenna);
    this.points = context.points.defineAll(`antennas.${antenna.id}`, POINTS);
    this.show(null);
    antenna.onOrder((order) => {
      if (this.ownOrder === null || order === this.ownOrder) return;
      const by = antenna.orderSource?.name;
      if (by !== undefined) void this.abort(`stopped by ${by}`);
      // A hold or a fault may be reset before the procedure next looks.
      else this.abortedBecause = this.obstacle;
    });
  }

  get view(): CommissioningView {
    const { calibration, reports } = this.records;
    const { model: pointingModel, peaks } = calibration;
    return {
      antenna: this.antenna.id,
      run: this.run,
      pointingModel,
      peaks: peaks.length,
      accepted: reports,
    };
  }

  refuseIfUnaccepted(): void {
    const { run, antenna } = this;
    if (run?.state !== 'finished') return;
    const message = `the result of the ${run.procedure} procedure on ${antenna.id} has not been accepted; accept or discard it first`;
    throw new BoresightError('refused', message);
  }

  /** Resolves once RF is muted and the work has begun. */
  async start(procedure: ProcedureName, dwellMs: number, work: Work, by: string): Promise<void> {
    const { antenna, context } = this;
    const { id, mount, receiver, beamwidthDeg } = antenna;
    this.refuseIfRunning();
    this.refuseIfHeld();
    const { axes, fault } = mount.status;
    if (fault)
      throw new BoresightError('refused', `${id} has a fault (${fault.message}); reset it first`);
    if (!axes) throw new BoresightError('offline', `the position of ${id} is not known`);
    if (this.antenna.mount.platform?.deck.moves) {
      const message = `${id} stands on a deck that moves; in port, give the platform as parked to commission it`;
      throw new BoresightError('unsupported', message);
    }

    const started = isoTime(context.clock.utcMs());
    this.outcome = this.abortedBecause = null;
    this.show({
      procedure,
      state: 'running',
      started,
      progressPct: 0,
      step: 'Muting',
      reason: null,
      report: null,
    });
    antenna.hold('procedure', procedure, { by });
    const instrument = new Instrument({
      clock: context.clock,
      mount,
      receiver,
      beamwidthDeg,
      dwellMs,
      check: () => this.check(),
      progress: (share, step) => this.change({ progressPct: Math.floor(100 * share), step }),
    });
    const muted = this.mute();
    this.ended = muted.then(() => work(instrument)).then(this.finish, this.giveUp);
    await muted;
  }

  /** Orders the antenna as the procedure, which is no reason to abort it. */
  drive(order: Order): Promise<void> {
    this.check();
    this.ownOrder = order;
    return this.antenna.drive(order);
  }

  /** Ends a running procedure, or discards a result that has not been accepted. */
  async abort(reason: string): Promise<void> {
    if (this.run?.state === 'finished') this.giveUp(new BoresightError('refused', reason));
    if (this.run?.state !== 'running') return;
    this.abortedBecause ??= reason;
    await this.antenna.mount.stop();
    await this.ended;
  }

  /** For shutdown, when the procedure's timers may never run again. */
  abandon(): void {
    this.abortedBecause ??= 'the station is shutting down';
  }

  async accept(): Promise<void> {
    const { run, outcome, records } = this;
    if (run?.state !== 'finished' || !outcome) {
      throw new BoresightError(
        'refused',
        `${this.antenna.id} has no result that waits to be accepted`,
      );
    }
    if (outcome.calibration) this.refuseIfTracking();
    this.outcome = null;
    this.change({ state: 'accepted' });
    if (outcome.calibration) await records.keepCalibration(outcome.calibration);
    await records.keepReport(run.procedure, outcome.report);
  }

  clearModel(): Promise<void> {
    this.refuseIfRunning();
    this.refuseIfTracking();
    return this.records.keepCalibration(null);
  }

  /** Puts a calibration to use at once. Like any procedure, it drops the order and mutes. */
  async recalibrate(calibration: Calibration, by: string): Promise<void> {
    const { antenna } = this;
    this.refuseIfRunning();
    this.refuseIfUnaccepted();
    this.refuseIfHeld();
    this.abortedBecause = null;
    antenna.hold('procedure', 'calibration', { by });
    try {
      await this.mute();
      await this.records.keepCalibration(calibration);
    } finally {
      this.ownOrder = null;
      antenna.hold('procedure', null);
    }
  }

  /** A move that goes nowhere withdraws any carrier; the stop then leaves the mount to us. */
  private async mute(): Promise<void> {
    await this.drive({ kind: 'jog', azRateDegS: 0, elRateDegS: 0, durationMs: 1 });
    await this.drive({ kind: 'stop' });
  }

  private check(): void {
    const { obstacle } = this;
    if (obstacle !== null) throw new BoresightError('refused', obstacle);
  }

  private get obstacle(): string | null {
    const { heldBy, fault } = this.antenna;
    if (heldBy !== 'procedure') return `the antenna came under a hold: ${heldBy}`;
    return this.abortedBecause ?? fault;
  }

  private readonly finish = (outcome: Outcome): void => {
    if (this.abortedBecause !== null)
      return this.giveUp(new BoresightError('refused', this.abortedBecause));
    this.outcome = outcome;
    this.end({ state: 'finished', progressPct: 100, step: 'Done', report: outcome.report });
  };

  private readonly giveUp = (error: unknown): void => {
    if (!(error instanceof BoresightError))
      this.context.log.error({ err: error }, 'a procedure failed');
    this.outcome = null;
    this.end({ state: 'stopped', reason: messageOf(error), report: null });
  };

  private end(change: Partial<RunView>): void {
    const { antenna, context } = this;
    this.ownOrder = null;
    // Under a higher hold the mount is no longer ours, and may be on its way to stow.
    if (antenna.heldBy === 'procedure') void antenna.mount.stop();
    antenna.hold('procedure', null);
    this.change(change);
    const { procedure, state, reason } = this.run as RunView;
    const message = `${antenna.id}: the ${procedure} procedure ${state}${reason ? `: ${reason}` : ''}`;
    context.journal.event(antenna.id, `procedure-${state}`, message);
  }

  private refuseIfHeld(): void {
    const { id, heldBy } = this.antenna;
    if (heldBy !== null) throw new BoresightError('refused', `${id} is held: ${heldBy}`);
  }

  private refuseIfRunning(): void {
    if (this.run?.state !== 'running') return;
    throw new BoresightError(
      'refused',
      `${this.antenna.id} is running the ${this.run.procedure} procedure`,
    );
  }

  /** A new model would move a dish that may be on the air. */
  private refuseIfTracking(): void {
    const { id, order } = this.antenna;
    if (order.kind !== 'track' && order.kind !== 'follow') return;
    throw new BoresightError(
      'refused',
      `${id} is tracking; stop it before its pointing model changes`,
    );
  }

  private change(change: Partial<RunView>): void {
    this.show({ ...(this.run as RunView), ...change });
  }

  private show(run: RunView | null): void {
    const { points } = this;
    this.run = run;
    points.procedure.set(run?.procedure, 'good');
    points.procedureState.set(run?.state, 'good');
    points.procedureProgressPct.set(run?.progressPct, 'good');
    points.procedureStep.set(run?.reason ?? run?.step, 'good');
  }
}
