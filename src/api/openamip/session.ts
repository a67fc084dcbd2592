import { wrap180 } from '../../core/angles.js';
import { type Cancel, every } from '../../core/clock.js';
import type { Antenna, Station } from '../../assembly/types.js';
import type { Source } from '../../station/types.js';
import type { LineClient, LineSession } from '../line-server.js';
import { parseModemLine, positionLine, statusLine } from './messages.js';
import { Permission } from './permission.js';

const SOURCE: Source = { channel: 'openamip', name: 'openamip', role: 'operator' };
const SAME_SLOT_DEG = 0.05;
const ADDED_PREFIX = 'openamip-';

export type OpenAmipConfig = NonNullable<Antenna['config']['openamip']>;

/** One modem's conversation. Its orders go through the gate, as anyone's do. */
export class ModemSession implements LineSession {
  private longitudeDeg: number | null = null;
  /** The satellite that it last asked to be found. */
  private targetId: string | null = null;
  private refused = false;
  /** The carrier is asked for once a satellite, so that it never overrules a later mute. */
  private unmutedFor: string | null = null;
  private said = '';
  private readonly permission: Permission;
  private readonly cancels: Partial<Record<'tick' | 'status-every' | 'position-every', Cancel>> =
    {};

  constructor(
    private readonly station: Station,
    private readonly antenna: Antenna,
    private readonly config: OpenAmipConfig,
    private readonly client: Pick<LineClient, 'send'>,
  ) {
    this.permission = new Permission(station, antenna);
    this.cancels.tick = station.onTick(() => this.said !== '' && this.sendStatus('if changed'));
  }

  onLine(line: string): Promise<void> | void {
    const message = parseModemLine(line);
    if (message === null) return;
    if (message.type === 'find') return this.find();
    if (message.type === 'satellite') {
      if (message.longitudeDeg !== this.longitudeDeg) this.targetId = null;
      this.longitudeDeg = message.longitudeDeg;
      if (this.said !== '') this.sendStatus('if changed');
      return;
    }
    const { type, periodS } = message;
    const { latitudeDeg, longitudeDeg } = this.station.site;
    const send = (): void =>
      type === 'status-every'
        ? this.sendStatus('always')
        : this.client.send(positionLine(latitudeDeg, longitudeDeg));
    this.cancels[type]?.();
    if (periodS > 0)
      this.cancels[type] = every(this.station.clock, 1000 * Math.max(1, periodS), send);
    send();
  }

  /** A modem that has gone can no longer be told to stop. */
  onClose(): void {
    for (const cancel of Object.values(this.cancels)) cancel();
    if (this.unmutedFor !== null) this.key(false);
  }

  private sendStatus(when: 'always' | 'if changed'): void {
    const { antenna, targetId } = this;
    const functional =
      !this.refused && antenna.rotator.online && antenna.controller.status.phase !== 'fault';
    const mayTransmit = this.permission.granted(targetId) && functional;
    const line = statusLine(functional, mayTransmit);
    if (when === 'always' || line !== this.said) this.client.send(line);
    this.said = line;
    if (!mayTransmit || !this.config.unmute || this.unmutedFor === targetId) return;
    this.unmutedFor = targetId;
    this.key(true);
  }

  private key(on: boolean): void {
    for (const chain of this.permission.chainIds) void this.submit({ type: 'transmit', chain, on });
  }

  private async find(): Promise<void> {
    const { antenna, longitudeDeg } = this;
    const target = longitudeDeg === null ? null : await this.targetAt(longitudeDeg);
    const before = antenna.order.kind === 'track' ? antenna.order.targetId : null;
    this.refused = target === null;
    if (target !== null && target !== before) {
      this.refused = !(await this.submit({
        type: 'track',
        antenna: antenna.id,
        target,
        mode: this.config.mode,
      }));
      // Targets are stored, so one that was added for a modem goes when it is no longer used.
      const unused = this.refused ? target : before;
      if (unused?.startsWith(ADDED_PREFIX))
        await this.submit({ type: 'remove-target', target: unused });
    }
    this.targetId = this.refused ? null : target;
    this.sendStatus('always');
  }

  /** A target of the config is preferred, since it may know the beacon. */
  private async targetAt(longitudeDeg: number): Promise<string | null> {
    const known = this.station.targets
      .all()
      .find(
        ({ config }) =>
          Math.abs(wrap180((config.geoLongitudeDeg ?? NaN) - longitudeDeg)) < SAME_SLOT_DEG,
      );
    if (known) return known.id;
    const slot =
      Math.abs(longitudeDeg).toFixed(2).replace('.', '_') + (longitudeDeg < 0 ? 'w' : 'e');
    const target = ADDED_PREFIX + slot;
    return (await this.submit({ type: 'add-target', target, geoLongitudeDeg: longitudeDeg }))
      ? target
      : null;
  }

  private async submit(command: object): Promise<boolean> {
    return (await this.station.gate.submit(command, SOURCE)).ok;
  }
}
