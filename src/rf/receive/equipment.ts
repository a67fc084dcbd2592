// From the signal graph to the LNBs and down-converters that receive paths are made of.
import { InputError } from '../../core/validate.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { Antenna, Context } from '../context.js';
import { ownLnbId } from '../graph/group-plans.js';
import type { SignalGraph } from '../graph/signal-graph.js';
import { checkSpare } from '../redundancy/check-spare.js';
import type { Covers } from '../redundancy/covers.js';
import { DeviceSettings } from '../redundancy/device-settings.js';
import { DeviceUnit } from '../redundancy/device-unit.js';
import { type Cover, deviceUnitAlarm, switchAlarm, switchPoints } from '../redundancy/slot-view.js';
import { SourceStage } from '../redundancy/source-stage.js';
import type { PathSettings, SlotDuties } from '../redundancy/types.js';
import type { LnbConfig } from './config.js';
import { DownConverter } from './down-converter.js';
import { LnbStage, NOTHING_TO_COPY } from './lnb-stage.js';
import { LnbUnit, POWER_UP_MS } from './lnb-unit.js';
import { lnbView } from './lnb-view.js';

/** Never reached, since a receive switch carries no power that must first be muted. */
const MUTE_LIMIT_MS = 1000;

/** Builds each LNB and down-converter once, with its points and alarms. */
export class ReceiveEquipment {
  readonly lnbs = new Map<string, LnbStage>();
  readonly views: (() => void)[] = [];
  readonly switched: Cover[] = [];

  constructor(
    private readonly graph: SignalGraph,
    private readonly covers: Covers,
    private readonly context: Context,
  ) {}

  lnbOf(id: string, antenna: Antenna): LnbStage {
    const known = this.lnbs.get(id);
    if (known) return known;
    const isOwn = id === ownLnbId(antenna.id);
    const fresh: LnbUnit[] = [];
    const unitOf = this.covers.maker((each) => {
      const unit = isOwn ? this.ownLnb(each, antenna) : this.namedLnb(each);
      fresh.push(unit);
      return unit;
    });
    const main = unitOf(id);
    const cover = this.covers.add(id, unitOf, ({ standby }) => {
      if (JSON.stringify(standby.bands) !== JSON.stringify(main.bands)) {
        const message = `${standby.id} is a spare for another band: lnbs.${standby.id} and lnbs.${id} differ in their bands`;
        throw InputError.at(this.graph.keyOf(standby.id), message);
      }
      return this.duties(isOwn ? `LNB of ${antenna.id}` : id, antenna, NOTHING_TO_COPY);
    });
    for (const unit of fresh) {
      const side = unit === main ? 'main' : 'standby';
      const prefix = isOwn ? `antennas.${antenna.id}.lnb.${side}` : `lnbs.${unit.id}`;
      const alarmId = isOwn ? `${antenna.id}.lnb-${side}` : `${unit.id}.fault`;
      this.views.push(
        ...lnbView(unit, cover, { prefix, alarmId, antennaId: antenna.id }, this.context),
      );
    }
    if (cover && isOwn)
      this.views.push(switchPoints(cover.slot, `antennas.${antenna.id}.lnb`, this.context));
    if (cover)
      this.watchSwitch(
        cover,
        isOwn ? `${antenna.id}.lnb-switch-fault` : `${id}.switch-fault`,
        antenna,
      );
    const stage = new LnbStage(main, cover);
    this.lnbs.set(id, stage);
    return stage;
  }

  converterOf(id: string, outputMHz: number, antenna: Antenna): DownConverter {
    const { context, graph } = this;
    const fresh: DeviceUnit[] = [];
    const unitOf = this.covers.maker((each): DeviceUnit<DeviceWith<'converter'>> => {
      const unit = new DeviceUnit(context.wiringAt(...graph.keyOf(each)).device(each, 'converter'));
      context.assignDevice(each, antenna.id);
      context.reservePoint(each, 'frequencyMHz', `use tune-downlink on ${antenna.id}`);
      fresh.push(unit);
      return unit;
    });
    const main = unitOf(id);
    const cover = this.covers.add(id, unitOf, ({ standby }, { gainOffsetDb }) => {
      checkSpare(main.device, standby.device, graph.keyOf(standby.id), context);
      const units = { main: main.settings, standby: standby.settings };
      return this.duties(id, antenna, new DeviceSettings(units, gainOffsetDb, context.clock));
    });
    const remedy = `reset ${antenna.id}`;
    this.views.push(...fresh.map((unit) => deviceUnitAlarm(unit, cover, remedy, context)));
    if (cover) this.watchSwitch(cover, `${id}.switch-fault`, antenna);
    const loMHz = context.config.devices[id]?.loMHz as number | undefined;
    if (!main.device.points.frequencyMHz && loMHz === undefined) {
      throw InputError.at(
        graph.keyOf(id),
        `${id} is a block converter; give it devices.${id}.loMHz`,
      );
    }
    return new DownConverter(new SourceStage(main, cover), outputMHz, loMHz);
  }

  private ownLnb(id: string, antenna: Antenna): LnbUnit {
    const { lnb } = antenna.config;
    const main = lnb as NonNullable<typeof lnb>;
    const { type, bands, minCurrentMa, maxCurrentMa } = main;
    const isMain = id === ownLnbId(antenna.id);
    const config = isMain ? main : { type, bands, minCurrentMa, maxCurrentMa, ...main.standby };
    const wiring = this.context.wiringAt(...this.graph.keyOf(id));
    const name = `the ${isMain ? 'main' : 'standby'} LNB`;
    const unit = new LnbUnit({ id, name, config, wiring, faultAfterMs: POWER_UP_MS });
    if (isMain) this.adviseOnTone(unit, config, `the LNB of ${antenna.id}`);
    return unit;
  }

  private namedLnb(id: string): LnbUnit {
    const config = this.context.config.lnbs[id];
    if (config === undefined) throw InputError.at(this.graph.keyOf(id), `there is no lnbs.${id}`);
    const wiring = this.context.wiringAt('lnbs', id);
    const unit = new LnbUnit({ id, name: id, config, wiring, faultAfterMs: 0 });
    this.adviseOnTone(unit, config, id);
    return unit;
  }

  private adviseOnTone({ bands }: LnbUnit, config: LnbConfig, name: string): void {
    if (!bands.some(({ tone }) => tone) || config.tone) return;
    this.context.warn(`${name} has no tone output, so its band must be selected by other means`);
  }

  private watchSwitch(cover: Cover, alarmId: string, antenna: Antenna): void {
    this.switched.push(cover);
    this.views.push(switchAlarm([cover], alarmId, this.context));
    antenna.onReset(() => cover.group.reset(cover.slot));
  }

  private duties(name: string, antenna: Antenna, settings: PathSettings): SlotDuties {
    const { id } = antenna;
    return {
      settings,
      muteLimitMs: MUTE_LIMIT_MS,
      inUse: () => true,
      cold: () => true,
      obstacle: () => (antenna.heldBy === 'lock-out' ? `${id} is locked out` : null),
      report: (event, message) => this.context.journal.event(id, event, `${name}: ${message}`),
    };
  }
}
