import { isDeepStrictEqual } from 'node:util';
import { wrap180 } from '../../core/angles.js';
import { type Cancel, every } from '../../core/clock.js';
import type { Antenna, Station } from '../../assembly/types.js';
import type { Source } from '../../station/types.js';
import type { LineClient, LineSession } from '../line-server.js';
import { FeedMatch, type OpenAmipConfig } from './feed-match.js';
import {
  movingPositionLine,
  OTHER_ORBIT_REFUSED,
  parseModemLine,
  type PlatformState,
  positionLine,
  type Satellite,
  statusLine,
} from './messages.js';
import { Permission } from './permission.js';

const SOURCE: Source = { channel: 'openamip', name: 'openamip', role: 'operator' };
const SAME_SLOT_DEG = 0.05;
const ADDED_PREFIX = 'openamip-';

/** One modem's conversation. Its orders go through the gate, as anyone's do. */
export class ModemSession implements LineSession {
  /** The satellite that it last named. */
  private satellite: Satellite | null = null;
  /** The target that stands for that satellite, once it has asked for it to be found. */
  private targetId: string | null = null;
  private refused = false;
  /** The second field of its last `L`. */
  private modemMayTransmit = true;
  /** The target for which the carriers were asked. They are asked once, whatever becomes of them. */
  private unmutedFor: string | null = null;
  private said = '';
  /** Whether the last position that it was sent was valid. */
  private saidPlaced: boolean | null = null;
  private loggedMismatch: string | null = null;
  private readonly permission: Permission;
  private readonly feed: FeedMatch;
  private readonly cancels: Partial<
    Record<'tick' | 'aim' | 'status-every' | 'position-every', Cancel>
  > = {};

  constructor(
    private readonly station: Station,
    private readonly antenna: Antenna,
    private readonly config: OpenAmipConfig,
    private readonly client: Pick<LineClient, 'send'>,
  ) {
    this.permission = new Permission(station, antenna);
    this.feed = new FeedMatch(config);
    this.cancels.tick = station.onTick(() => this.review());
    // A chain withdraws its own carrier when the aim jumps. With none, the modem must ask again.
    if (this.permission.chainIds.length > 0) return;
    this.cancels.aim = antenna.aim.onChange(({ byDeg }) => {
      if (byDeg <= antenna.beamwidthDeg / 2) return;
      this.targetId = null;
      this.review();
    });
  }

  onLine(line: string): Promise<void> | void {
    const message = parseModemLine(line);
    switch (message?.type) {
      case 'find':
        return this.find();
      case 'status-every':
      case 'position-every':
        return this.repeat(message.type, message.periodS);
      case 'satellite':
        if (!isDeepStrictEqual(message.satellite, this.satellite)) this.targetId = null;
        this.satellite = message.satellite;
        break;
      case 'polarisation':
        this.feed.ask(message.transmit);
        break;
      case 'lock':
        this.modemMayTransmit = message.mayTransmit;
        break;
      case 'transmit-test':
        // The antenna is not turned off the arc, so a test would hit the satellite.
        this.targetId = null;
        return this.sendStatus('always');
      case 'other-orbit':
        this.satellite = null;
        this.targetId = null;
        this.client.send(OTHER_ORBIT_REFUSED);
        break;
      case undefined:
        return;
    }
    this.review();
  }

  /** A modem that has gone can no longer be told to stop. */
  onClose(): void {
    for (const cancel of Object.values(this.cancels)) cancel();
    this.key(null);
  }

  private repeat(type: 'status-every' | 'position-every', periodS: number): void {
    const send = (): void => {
      if (type === 'status-every') this.sendStatus('always');
      else this.sendPosition();
    };
    this.cancels[type]?.();
    if (periodS > 0) {
      this.cancels[type] = every(this.station.clock, 1000 * Math.max(1, periodS), send);
    }
    send();
  }

  /** A modem is sent nothing until it has asked for something. */
  private review(): void {
    if (this.said !== '') this.sendStatus('if changed');
    // A modem that was told of no valid position would else wait out its whole period for one.
    if (this.saidPlaced !== null && this.saidPlaced !== this.isPlaced) this.sendPosition();
  }

  private get isPlaced(): boolean {
    return this.station.points.get('platform.latitudeDeg')?.value !== null;
  }

  private sendPosition(): void {
    const { site, points } = this.station;
    const platform = points.tree(['platform']).platform as PlatformState | undefined;
    this.saidPlaced = this.isPlaced;
    this.client.send(platform ? movingPositionLine(site, platform) : positionLine(site));
  }

  private sendStatus(when: 'always' | 'if changed'): void {
    const { antenna, satellite } = this;
    const targetId = this.feedSuits() ? this.targetId : null;
    const functional = !this.refused && antenna.rotator.online && antenna.fault === null;
    const granted = this.permission.granted(targetId, satellite?.maxLatitudeDeg ?? 0);
    const mayTransmit = granted && functional;
    const line = statusLine(functional, mayTransmit);
    if (when === 'always' || line !== this.said) this.client.send(line);
    this.said = line;
    // `L` does not change the status, because a modem may wait for permission before it says 1.
    if (targetId === null || !this.modemMayTransmit) this.key(null);
    else if (mayTransmit && this.config.unmute) this.key(targetId);
  }

  private feedSuits(): boolean {
    const { points } = this.station;
    const send = this.permission.chainIds.flatMap(
      (id) => points.get(`chains.${id}.polarisation`)?.value ?? [],
    );
    const mismatch = this.feed.mismatch(this.satellite?.skewDeg ?? 0, send);
    if (mismatch !== null && mismatch !== this.loggedMismatch) {
      const message = `The modem may not transmit: ${mismatch}`;
      this.station.journal.event(this.antenna.id, 'modem-refused', message);
    }
    this.loggedMismatch = mismatch;
    return mismatch === null;
  }

  /** Asks for the carriers toward a target, or gives back those that it asked for. */
  private key(targetId: string | null): void {
    if (targetId === this.unmutedFor) return;
    const { order } = this.antenna;
    const on = targetId !== null;
    // Once someone has given the antenna another order, any carrier is theirs.
    const isOwn = order.kind === 'track' && order.targetId === this.unmutedFor;
    this.unmutedFor = targetId;
    if (!on && !isOwn && this.antenna.orderSource !== null) return;
    for (const chain of this.permission.chainIds) void this.submit({ type: 'transmit', chain, on });
  }

  private async find(): Promise<void> {
    const { antenna, satellite } = this;
    const target = satellite && (await this.targetAt(satellite.longitudeDeg));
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
      if (unused?.startsWith(ADDED_PREFIX)) {
        await this.submit({ type: 'remove-target', target: unused });
      }
    }
    this.targetId = this.refused || !isDeepStrictEqual(this.satellite, satellite) ? null : target;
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
