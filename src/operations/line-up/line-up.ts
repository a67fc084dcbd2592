import { BoresightError } from '../../core/errors.js';
import { jsonPoint } from '../../core/point-specs.js';
import type { WritablePoint } from '../../station/points.js';
import type { Source } from '../../station/types.js';
import type { Context } from '../context.js';
import type { Job } from '../interface.js';
import type { ServiceConfig } from '../services/config.js';
import { onBehalfOf } from '../services/orders.js';
import type { StationService } from '../services/service.js';
import { type LineUpRequest, planLineUp } from './plan.js';
import { type LineUpResult, LineUpResults, type Undo } from './results.js';
import { levelAt, LineUpSession } from './session.js';

const UNDO_AGAIN_MS = 2000;
const UNDO_TRIES = 5;
const SOURCE: Source = { channel: 'service', name: 'line-up', role: 'operator' };

/** The line-ups of one service: the one that runs, and what the earlier ones found. */
export class LineUp {
  private run: { session: LineUpSession; job: Job } | null = null;
  private readonly stored: LineUpResults;
  private readonly point: WritablePoint;
  private undoing = { atMs: 0, tries: 0, source: SOURCE };

  /** `defined` is the service without what its line-ups have found. */
  constructor(
    private readonly service: StationService,
    public defined: ServiceConfig,
    private readonly context: Context,
  ) {
    this.stored = new LineUpResults(context.store, service.id);
    this.point = context.points.define(`services.${service.id}.lineUp`, jsonPoint('Line-up'));
    this.point.set(null, 'good');
    this.redefine(defined);
  }

  get results(): LineUpResult[] {
    return this.stored.of(this.defined);
  }

  get session(): LineUpSession {
    if (this.run) return this.run.session;
    throw new BoresightError('refused', `${this.service.id} is not being lined up`);
  }

  redefine(defined: ServiceConfig): void {
    this.defined = defined;
    this.service.redefine(this.stored.applyTo(defined));
  }

  /** Gives the job that raises the carrier, unmodulated and low. */
  begin(request: LineUpRequest, source: Source): Job {
    const { service, context } = this;
    const { config, equipment, targetId } = service;
    const plan = planLineUp(service, request, context);
    const chain = plan.chain.id;
    const { frequencyMHz, polarisation } = config.carriers[chain] ?? {};
    const cw = plan.manualCw ? undefined : true;
    const carrier = { frequencyMHz, polarisation, cw, ...levelAt(plan.nominal, plan.offsetDb) };
    const trial = { ...config, carriers: { [chain]: carrier } };
    const job = { booking: null, target: targetId, source: onBehalfOf(source), trial };
    const trimDeg = equipment.tracks(targetId) ? equipment.ofAntenna('feed.trimDeg') : null;
    this.stored.setUndo({
      chain,
      cw: cw ?? false,
      level: plan.nominal,
      trimDeg: trimDeg as number | null,
    });
    this.undoing = { atMs: 0, tries: 0, source: job.source };
    this.run = { session: new LineUpSession(service, plan, source.name, context), job };
    return job;
  }

  /** True once the last step has been taken, and the result is in the service. */
  async next(source: Source): Promise<boolean> {
    const result = await this.session.next(source);
    if (result === null) return false;
    this.run = null;
    this.stored.keep(result, this.defined);
    this.redefine(this.defined);
    const { id } = this.service;
    this.context.journal.event(id, 'lined-up', `${result.chain} is lined up for ${id}`, result);
    return true;
  }

  tick(nowMs: number): void {
    const { run } = this;
    if (run) this.watch(run, nowMs);
    else if (this.stored.undo) this.putBack(this.stored.undo, nowMs);
    if (run) this.show();
  }

  show(): void {
    const view = this.run?.session.view ?? null;
    if (JSON.stringify(view) !== JSON.stringify(this.point.value)) this.point.set(view, 'good');
  }

  close(): void {
    this.run?.session.end();
  }

  forget(): void {
    this.stored.forget();
  }

  private watch({ session, job }: NonNullable<typeof this.run>, nowMs: number): void {
    const { service, stored } = this;
    // After a mute or a loss it starts again from low power, so it does not go on.
    if (service.job === job && service.state === 'interrupted' && !service.intact) {
      service.fail(`its line-up was cut short: ${service.reason}`);
    }
    if (service.job !== job || service.state === 'failed' || service.state === 'stopping') {
      session.end();
      this.run = null;
      return;
    }
    const { undo } = stored;
    if (undo && session.step === 'raising' && service.state === 'on') {
      // The trim of a satellite shows only once the antenna is on it.
      const trimDeg =
        undo.trimDeg ?? (service.equipment.ofAntenna('feed.trimDeg') as number | null);
      stored.setUndo({ ...undo, trimDeg });
    }
    session.tick(nowMs);
  }

  /** Once the carrier is off, it has the service's level and its modulation, and the satellite has its old trim. */
  private putBack({ chain, cw, level, trimDeg }: Undo, nowMs: number): void {
    const { service, undoing, context } = this;
    const { antenna } = service.config;
    const isOff = service.equipment.chains.every(({ carrier }) =>
      ['off', 'lost'].includes(carrier.state),
    );
    if (nowMs < undoing.atMs) return;
    undoing.atMs = nowMs + UNDO_AGAIN_MS;
    if (++undoing.tries > UNDO_TRIES) return this.stored.setUndo(null);
    if (!isOff) return;
    const trims = trimDeg !== null && service.equipment.aimsAt(service.targetId);
    const commands = [
      ...(trims ? [{ type: 'follow-skew', antenna, trimDeg }] : []),
      { type: 'set-carrier', chain, cw: cw ? false : undefined, ...level },
    ];
    void Promise.all(commands.map((command) => context.gate.submit(command, undoing.source))).then(
      (results) => {
        if (this.run === null && results.every(({ ok }) => ok)) this.stored.setUndo(null);
      },
    );
  }
}
