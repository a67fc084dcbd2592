// From the signal graph to the units and the stages that chains are made of.
import { numberPoint } from '../../core/point-specs.js';
import { InputError, underKey } from '../../core/validate.js';
import type { Device, DeviceWith } from '../../equipment/device.js';
import type { Context } from '../context.js';
import type { SignalGraph } from '../graph/signal-graph.js';
import * as spareChecks from '../redundancy/check-spare.js'; // deferred
import { type Covers, once } from '../redundancy/covers.js';
import { DeviceSettings, type KeptSettings } from '../redundancy/device-settings.js';
import * as deviceUnits from '../redundancy/device-unit.js'; // deferred
import type { DeviceUnit } from '../redundancy/device-unit.js';
import type { Cover } from '../redundancy/slot-view.js';
import type { Protected, SlotDuties } from '../redundancy/types.js';
import type { AmplifierShare } from './amplifier/amplifier-share.js';
import { AmplifierStage } from './amplifier/amplifier-stage.js';
import { AmplifierUnit } from './amplifier/amplifier-unit.js';
import * as backOffs from './amplifier/back-off.js'; // deferred
import type { BackOff } from './amplifier/back-off.js';
import type { ChainConfig } from './config.js';
import { answerMsOf } from './amplifier/keyer.js';
import { Lineup } from './lineup.js';
import { wirePermit } from './amplifier/permit.js';
import * as sources from '../redundancy/source-stage.js'; // deferred
import type { SourceStage } from '../redundancy/source-stage.js';

/** An amplifier that still reads as on after this long will not mute. */
const MUTE_LIMIT_MS = 2000;
/** With a permit relay to fall back on, there is no reason to wait as long. */
const MUTE_LIMIT_WITH_PERMIT_MS = 1000;
const SLACK_MS = 300;

type Role = 'amplifier' | 'converter' | 'modem';

/** Builds each amplifier, converter and modem once, however many chains may use it. */
export class TransmitEquipment {
  /** What brings its points up to date. */
  readonly views: (() => void)[] = [];
  private readonly deviceOf = once((id): Device => {
    const role = this.graph.nodes.get(id)?.kind as Role;
    const device = this.context.wiringAt(...this.graph.keyOf(id)).device(id, role);
    this.context.assignDevice(id, this.chainsThrough(id)[0]?.antenna ?? '');
    return device;
  });
  private readonly sourceOf: (id: string) => DeviceUnit;
  private readonly amplifierOf: (id: string) => AmplifierUnit;
  private readonly sharesOf = once((): AmplifierShare[] => []);
  private readonly backOffOf = once((id) => this.buildBackOff(id));
  private readonly stageOf = once((id) => this.buildStage(id));

  constructor(
    private readonly graph: SignalGraph,
    private readonly covers: Covers,
    private readonly context: Context,
  ) {
    this.sourceOf = covers.maker((id) => new deviceUnits.DeviceUnit(this.deviceOf(id)));
    this.amplifierOf = covers.maker((id) => this.buildAmplifier(id));
  }

  lineupOf(chainId: string, config: ChainConfig): Lineup {
    const { graph } = this;
    const amplifier = this.stageOf(config.amplifier);
    const share = (): AmplifierShare => lineup.share;
    const lineup: Lineup = new Lineup({
      amplifier,
      converter: this.buildSource<'converter'>(config.converter, amplifier, share),
      modem: this.buildSource<'modem'>(config.modem, amplifier, share),
      driveDbm: config.driveDbm,
      combinerLossDb: graph.combinerLossDb(chainId),
      isFirstUser: (id) => graph.chainsThrough(id)[0] === chainId,
      shares: this.sharesOf(config.amplifier),
      backOff: this.backOffOf(config.amplifier),
    });
    return lineup;
  }

  private chainsThrough(id: string): ChainConfig[] {
    return this.graph
      .chainsThrough(id)
      .flatMap((chainId) => this.context.config.chains[chainId] ?? []);
  }

  /** A mute may wait for an unmute and its read-back, and is then sent and read back itself. */
  private slowestMuteMs(id: string): number {
    const group = this.graph.groupOf(id);
    const ids = group ? [...group.units.map((unit) => unit.id), group.spare] : [id];
    const devices = ids.map((each) => this.deviceOf(each) as DeviceWith<'amplifier'>);
    return 5 * Math.max(...devices.map(answerMsOf)) + SLACK_MS;
  }

  private buildAmplifier(id: string): AmplifierUnit {
    const chains = this.chainsThrough(id);
    const group = this.graph.groupOf(id);
    const onPermit = group?.spare !== id || group.spareObeysPermit;
    const guarded = onPermit && chains.every(({ permit }) => permit);
    const limitsC = chains.flatMap(({ maxTemperatureC }) => maxTemperatureC ?? []);
    if (!onPermit && chains.some(({ permit }) => permit)) {
      this.context.warn(`no permit relay is known to guard the spare ${id}; see spareObeysPermit`);
    }
    return new AmplifierUnit({
      device: this.deviceOf(id) as DeviceWith<'amplifier'>,
      maxTemperatureC: limitsC.length > 0 ? Math.min(...limitsC) : undefined,
      muteLimitMs: Math.max(
        this.slowestMuteMs(id),
        guarded ? MUTE_LIMIT_WITH_PERMIT_MS : MUTE_LIMIT_MS,
      ),
      onPermit,
      clock: this.context.clock,
    });
  }

  private buildStage(id: string): AmplifierStage {
    const { context } = this;
    const [chainId = ''] = this.graph.chainsThrough(id);
    const { permit, reflectedPower, phaseCombinedWith } = context.config.chains[
      chainId
    ] as ChainConfig;
    const wiring = context.wiringAt('chains', chainId);
    const main = this.amplifierOf(id);
    const covered = this.graph.groupOf(id)?.units ?? [];
    const partnerMs = phaseCombinedWith ? this.slowestMuteMs(phaseCombinedWith) : 0;
    const muteLimitMs =
      Math.max(this.slowestMuteMs(id), partnerMs, MUTE_LIMIT_MS) + 1000 * (permit?.holdS ?? 0);
    const stage: AmplifierStage = new AmplifierStage({
      main,
      partner: phaseCombinedWith === undefined ? undefined : this.amplifierOf(phaseCombinedWith),
      cover: this.cover(id, this.amplifierOf, {
        muteLimitMs,
        inUse: () => this.sharesOf(id).some((share) => share.isWanted()),
        cold: () => stage.cold,
        obstacle: () => stage.obstacle,
      }),
      permit: permit && wirePermit(permit, wiring, context.clock),
      reflected: reflectedPower && {
        gauge: wiring.gauge(reflectedPower.input, 'reflectedPower', 'input'),
        maxDbm: reflectedPower.maxDbm,
      },
      muteLimitMs,
      groupHeaters: () => covered.map((unit) => this.stageOf(unit.id).heaters),
      frozenBy: this.freezerOf(id),
      report: this.reporterOf(id),
    });
    return stage;
  }

  private buildBackOff(id: string): BackOff | undefined {
    const { config, points } = this.context;
    const rating = config.amplifiers[id];
    if (rating === undefined) return undefined;
    const stage = this.stageOf(id);
    const gainsDb = this.graph.chainsThrough(id).flatMap((chainId) => {
      const { gainDb } = config.chains[chainId] as ChainConfig;
      const afterDb = (stage.pair?.gainDb ?? 0) - this.graph.combinerLossDb(chainId);
      return gainDb === undefined ? [] : gainDb - afterDb;
    });
    const gainDb = gainsDb.length > 0 ? Math.max(...gainsDb) : null;
    if (gainDb === null && stage.units.some(({ device }) => !device.points.forwardPowerDbm)) {
      throw InputError.at(['amplifiers', id], 'needs a power meter, or gainDb on its chains');
    }
    const backOff = new backOffs.BackOff(id, rating, stage, this.sharesOf(id), gainDb);
    const shown = points.define(`amplifiers.${id}.backOffDb`, numberPoint('Back-off', 'dB'));
    this.views.push(() => shown.set(Math.round(10 * (backOff.backOffDb ?? NaN)) / 10));
    return backOff;
  }

  private buildSource<Kind extends Role>(
    id: string | undefined,
    amplifier: AmplifierStage,
    share: () => AmplifierShare,
  ): SourceStage<DeviceWith<Kind>> | undefined {
    if (id === undefined) return undefined;
    const unitOf = this.sourceOf as (id: string) => DeviceUnit<DeviceWith<Kind>>;
    const stage: SourceStage<DeviceWith<Kind>> = new sources.SourceStage(
      unitOf(id),
      this.cover(id, unitOf, {
        muteLimitMs: amplifier.muteLimitMs + MUTE_LIMIT_MS,
        inUse: () => share().isWanted(),
        cold: () =>
          !share().exciter?.turningOn &&
          sources.sourcesCold(stage.units, amplifier.cold || share().dark),
        obstacle: this.freezerOf(id),
      }),
    );
    return stage;
  }

  private cover<Unit extends Protected & { settings: KeptSettings }>(
    id: string,
    unitOf: (id: string) => Unit,
    duties: Omit<SlotDuties, 'settings' | 'report'>,
  ): Cover<Unit> | undefined {
    const { context } = this;
    return this.covers.add(id, unitOf, ({ main, standby }, { gainOffsetDb, key }) => {
      const spareKey = this.graph.keyOf(standby.id);
      if (key[0] === 'redundancy')
        spareChecks.checkSpare(main.settings.device, standby.settings.device, spareKey, context);
      const units = { main: main.settings, standby: standby.settings };
      const settings = new DeviceSettings(units, gainOffsetDb, context.clock);
      return { ...duties, settings, report: this.reporterOf(id) };
    });
  }

  private freezerOf(id: string): () => string | null {
    const [chainId = ''] = this.graph.chainsThrough(id);
    const antenna = underKey(['chains', chainId, 'antenna'], () =>
      this.context.antennas.get(this.context.config.chains[chainId]?.antenna ?? ''),
    );
    return () =>
      antenna.heldBy === 'emergency-stop' || antenna.heldBy === 'lock-out'
        ? `${antenna.id} is under ${antenna.heldBy}`
        : null;
  }

  private reporterOf(id: string): (event: string, message: string) => void {
    const chainIds = this.graph.chainsThrough(id);
    return (event, message) => {
      for (const chainId of chainIds)
        this.context.journal.event(chainId, event, `${chainId}: ${message}`);
    };
  }
}
