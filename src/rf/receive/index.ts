import { InputError, underKey } from '../../core/validate.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { Antenna, Context } from '../context.js';
import { ownLnbId } from '../graph/group-plans.js';
import type { SignalGraph } from '../graph/signal-graph.js';
import type { Covers } from '../redundancy/covers.js';
import type { DownlinkConfig } from './config.js';
import { Downlink } from './downlink.js';
import { ReceiveEquipment } from './equipment.js';
import { DOWNLINK_POINTS, ReceivePath } from './receive-path.js';

/** Every receive path of the station, by antenna. */
export class ReceiveSide {
  readonly antennas = new Map<string, Downlink>();
  private readonly equipment: ReceiveEquipment;
  private readonly paths: ReceivePath[] = [];

  constructor(
    graph: SignalGraph,
    covers: Covers,
    private readonly context: Context,
  ) {
    this.equipment = new ReceiveEquipment(graph, covers, context);
    const downlinks = Object.entries(context.config.downlinks);
    for (const [id, { antenna }] of downlinks) {
      underKey(['downlinks', id, 'antenna'], () => context.antennas.get(antenna));
    }
    for (const antenna of context.antennas.all()) {
      const named = downlinks
        .filter(([, config]) => config.antenna === antenna.id)
        .map(([id, config]) => this.namedPath(id, config, antenna));
      const paths = [...this.ownPath(antenna, named), ...named];
      this.paths.push(...paths);
      if (paths.length > 0) this.antennas.set(antenna.id, new Downlink(antenna, paths, context));
    }
    // A changeover need not wait for the next tick.
    const watched = this.equipment.switched.flatMap(({ slot }) => [...slot.switch.wiring.devices]);
    const meters = [...this.equipment.lnbs.values()].flatMap(
      ({ main, cover }) => (cover && main.current?.device) ?? [],
    );
    for (const device of new Set([...watched, ...meters])) device.onReading(this.tick);
  }

  /** A path that the antenna's stored order has already tuned keeps its beacon. */
  start(): void {
    for (const [id, { antenna, frequencyMHz }] of Object.entries(this.context.config.downlinks)) {
      const downlink = this.antennas.get(antenna);
      const { receiver } = this.paths.find((path) => path.id === id) ?? {};
      const taken = this.paths.some(
        (path) => path.reception && (path.id === id || (receiver && path.receiver === receiver)),
      );
      if (frequencyMHz === undefined || taken) continue;
      downlink?.tune({ frequencyMHz }, id).catch((error: unknown) => downlink.complain(error));
    }
  }

  readonly tick = (): void => {
    const nowMs = this.context.clock.monotonicMs();
    for (const lnb of this.equipment.lnbs.values()) lnb.update(nowMs);
    for (const path of this.paths) path.update(nowMs);
    for (const view of this.equipment.views) view();
  };

  stop(): void {
    for (const downlink of this.antennas.values()) downlink.stop();
    for (const { slot } of this.equipment.switched) slot.close();
  }

  private ownPath(antenna: Antenna, named: readonly ReceivePath[]): ReceivePath[] {
    const { id, config, receiver } = antenna;
    const rival = receiver && named.find((path) => path.receiver === receiver);
    if (rival && config.lnb) {
      const message = `${receiver.id} already follows antennas.${id}.lnb; make that one of lnbs, with a downlink`;
      throw InputError.at(['downlinks', rival.id ?? '', 'receiver'], message);
    }
    if (rival || !(config.lnb ?? receiver?.receiver.tune)) return [];
    return [
      new ReceivePath({ lnb: config.lnb && this.equipment.lnbOf(ownLnbId(id), antenna), receiver }),
    ];
  }

  private namedPath(id: string, config: DownlinkConfig, antenna: Antenna): ReceivePath {
    const { context, equipment } = this;
    const { polarisation, converter, select, frequencyMHz } = config;
    const path = new ReceivePath({
      id,
      polarisation,
      lnb: equipment.lnbOf(config.lnb, antenna),
      converter:
        converter === undefined
          ? undefined
          : equipment.converterOf(converter, config.converterOutputMHz, antenna),
      receiver: underKey(['downlinks', id, 'receiver'], () => this.receiverOf(config)),
      select:
        select === undefined
          ? undefined
          : context.wiringAt('downlinks', id).output(select, 'select'),
      shown: context.points.defineAll(`downlinks.${id}`, DOWNLINK_POINTS),
    });
    if (frequencyMHz)
      underKey(['downlinks', id, 'frequencyMHz'], () => path.plan({ frequencyMHz }));
    return path;
  }

  private receiverOf({ receiver, antenna }: DownlinkConfig): DeviceWith<'receiver'> | undefined {
    if (receiver === undefined) return undefined;
    const device = this.context.devices.get(receiver);
    if (!device.receiver) throw InputError.at([], `${receiver} (${device.driver}) is no receiver`);
    this.context.assignDevice(receiver, antenna);
    return device as DeviceWith<'receiver'>;
  }
}
