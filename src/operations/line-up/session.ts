import { type Actor, createActor } from 'xstate';
import { isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import type { ChainView } from '../../rf/interface.js';
import type { Source } from '../../station/types.js';
import type { Context } from '../context.js';
import { onBehalfOf } from '../services/orders.js';
import type { StationService } from '../services/service.js';
import { type Command, send } from '../services/steps.js';
import { lineUpMachine, type LineUpStep, UNATTENDED_MS } from './machine.js';
import type { CarrierLevel, LineUpResult } from './results.js';
import { type Trial, Trials } from './trials.js';

/** After a nudge, for the feed to turn and the reading to follow. */
const SETTLING_MS = 2000;

export interface LineUpPlan {
  readonly chain: ChainView;
  /** The service's own level, and how far from that the carrier starts. */
  readonly nominal: CarrierLevel;
  readonly offsetDb: number;
  /** The point that shows the cross-polar level. */
  readonly reading: string | null;
  /** The chain has no modem, so its operator switches between CW and modulation. */
  readonly manualCw: boolean;
}

/** The point `services.<id>.lineUp`, while one runs. */
export type LineUpView = {
  readonly chain: string;
  readonly step: LineUpStep;
  readonly by: string;
  /** From the service's own level; negative is less power. */
  readonly offsetDb: number;
  readonly level: CarrierLevel;
  readonly manualCw: boolean;
  readonly reading: string | null;
  readonly trials: readonly Trial[];
  readonly bestTrimDeg: number | null;
};

export function levelAt(nominal: CarrierLevel, offsetDb: number): CarrierLevel {
  const rounded = (db: number): number => Math.round(100 * db) / 100;
  if ('eirpDbw' in nominal) return { eirpDbw: rounded(nominal.eirpDbw + offsetDb) };
  return { attenuationDb: rounded(nominal.attenuationDb - offsetDb) };
}

/** One line-up of one carrier, from when its service has been told to raise it. */
export class LineUpSession {
  private readonly actor: Actor<typeof lineUpMachine>;
  private readonly trials = new Trials();
  private offsetDb: number;
  private isolationDb: number | null = null;
  private settledAtMs = 0;
  /** A command has yet to be answered. Two steps of power must not be taken from one level. */
  private busy = false;

  constructor(
    private readonly service: StationService,
    private readonly plan: LineUpPlan,
    private readonly by: string,
    private readonly context: Context,
  ) {
    this.offsetDb = plan.offsetDb;
    const machine = lineUpMachine.provide({
      guards: { hasFeed: () => this.trimDeg !== null },
      actions: {
        giveUp: () =>
          service.fail(`nobody attended its line-up for ${UNATTENDED_MS / 60_000} minutes`),
      },
    });
    this.actor = createActor(machine, { clock: context.clock }).start();
  }

  get step(): LineUpStep | 'ended' {
    return this.actor.getSnapshot().value;
  }

  get view(): LineUpView | null {
    const { step, by, offsetDb, plan, trials } = this;
    const { chain, nominal, manualCw, reading } = plan;
    if (step === 'ended') return null;
    const level = levelAt(nominal, offsetDb);
    return {
      chain: chain.id,
      step,
      by,
      offsetDb,
      level,
      manualCw,
      reading,
      trials: trials.all,
      bestTrimDeg: trials.bestTrimDeg,
    };
  }

  tick(nowMs: number): void {
    const { service, plan, trimDeg, trials } = this;
    if (service.state !== 'on') return;
    if (this.step === 'raising') this.actor.send({ type: 'ON_AIR' });
    if (this.step !== 'feed' || trimDeg === null) return;
    this.followTrim(nowMs);
    const value = plan.reading && this.context.points.get(plan.reading)?.value;
    if (typeof value === 'number' && nowMs >= this.settledAtMs) trials.read(value);
  }

  nudge(byDeg: number, source: Source): Promise<void> {
    return this.adjust(['feed'], async () => {
      await this.send({ type: 'nudge-feed', antenna: this.service.config.antenna, byDeg }, source);
      this.followTrim(this.context.clock.monotonicMs());
    });
  }

  report(isolationDb: number): Promise<void> {
    return this.adjust(['feed', 'power', 'modulation'], () => {
      this.isolationDb = isolationDb;
      this.trials.note({ isolationDb });
    });
  }

  changePower(byDb: number, source: Source): Promise<void> {
    return this.adjust(['feed', 'power', 'modulation'], async () => {
      const offsetDb = Math.round(100 * (this.offsetDb + byDb)) / 100;
      if (this.step === 'feed' && offsetDb > 0) {
        throw new BoresightError('refused', "set the feed before passing the service's own level");
      }
      await this.setCarrier(levelAt(this.plan.nominal, offsetDb), source);
      this.offsetDb = offsetDb;
    });
  }

  /** After the last step it gives the result. */
  async next(source: Source): Promise<LineUpResult | null> {
    const { plan } = this;
    await this.adjust(['feed', 'power', 'modulation'], async () => {
      if (this.step === 'power' && !plan.manualCw) await this.setCarrier({ cw: false }, source);
    });
    if (this.step === 'ended') throw new BoresightError('superseded', 'the line-up has ended');
    this.actor.send({ type: 'NEXT' });
    if (this.view !== null) return null;
    return {
      chain: plan.chain.id,
      time: isoTime(this.context.clock.utcMs()),
      by: source.name,
      level: levelAt(plan.nominal, this.offsetDb),
      feedTrimDeg: this.trimDeg,
      isolationDb: this.trials.present ? this.trials.present.isolationDb : this.isolationDb,
    };
  }

  end(): void {
    if (this.step !== 'ended') this.actor.send({ type: 'END' });
  }

  private get trimDeg(): number | null {
    return this.service.equipment.ofAntenna('feed.trimDeg') as number | null;
  }

  private followTrim(nowMs: number): void {
    const { trimDeg, trials } = this;
    if (trimDeg === null || Math.abs(trimDeg - (trials.present?.trimDeg ?? Infinity)) < 0.01)
      return;
    trials.begin(trimDeg);
    this.settledAtMs = nowMs + SETTLING_MS;
  }

  /** Nothing is changed on a carrier that nobody can see. */
  private async adjust(steps: readonly string[], work: () => Promise<void> | void): Promise<void> {
    const { step, service } = this;
    const refuse = (words: string): BoresightError => new BoresightError('refused', words);
    if (service.state !== 'on' || step === 'raising') {
      throw refuse(`the carrier is not on the air yet: ${service.reason ?? 'wait a moment'}`);
    }
    if (!steps.includes(step))
      throw refuse(`the line-up is at the step ${step}, not ${steps.join(' or ')}`);
    if (this.busy) throw refuse('the last command of the line-up has yet to be answered');
    this.actor.send({ type: 'ADJUST' });
    this.busy = true;
    try {
      await work();
    } finally {
      this.busy = false;
    }
  }

  private setCarrier(settings: object, source: Source): Promise<void> {
    return this.send({ type: 'set-carrier', chain: this.plan.chain.id, ...settings }, source);
  }

  private send(command: Command, source: Source): Promise<void> {
    return send(this.context.gate, command, onBehalfOf(source));
  }
}
