import { BoresightError, messageOf } from '../../core/errors.js';
import { directoryOf } from '../../station/directory.js';
import type { Alarm } from '../../station/types.js';
import type { Antenna, Context } from '../context.js';
import type { Cover } from '../redundancy/slot-view.js';
import {
  DOWNLINK_POINTS,
  type DownlinkView,
  type ReceivePath,
  type Reception,
  showReception,
  type Signal,
} from './receive-path.js';

const RETRY_MS = 2000;

/** Tunes an antenna's receive paths, by command or to the beacon of the target it tracks. */
export class Downlink {
  /** Those that end at the receiver that it tracks with. */
  private readonly tracking: readonly ReceivePath[];
  private readonly shown: DownlinkView;
  private readonly alarm: Alarm;
  private readonly retries = new Map<ReceivePath, unknown>();

  constructor(
    private readonly antenna: Antenna,
    readonly paths: readonly ReceivePath[],
    private readonly context: Context,
  ) {
    const { id } = antenna;
    this.tracking = paths.filter((path) =>
      path.id === undefined
        ? true
        : path.receiver !== undefined && path.receiver === antenna.receiver,
    );
    this.shown = context.points.defineAll(`antennas.${id}.downlink`, DOWNLINK_POINTS);
    this.alarm = context.alarms.define({
      id: `${id}.not-tuned`,
      severity: 'major',
      action: "Make the target's beacon frequency fit the LNB's bands and the receiver's range.",
    });
    if (this.tracking.length > 0) this.followTargets();
  }

  /** The pair of the antenna's own `lnb` key. */
  get ownCover(): Cover | undefined {
    return this.paths.find(({ id }) => id === undefined)?.lnb?.cover;
  }

  /** A receiver that cannot be reached now is tuned once it can. */
  async tune(signal: Signal, pathId?: string): Promise<void> {
    const named = new Map(
      this.paths.flatMap((path) => (path.id ? [[path.id, path] as const] : [])),
    );
    const kind = `downlink of ${this.antenna.id}`;
    const choices = pathId
      ? [directoryOf(kind, named).get(pathId)]
      : [...this.tracking, ...this.paths];
    await this.tuneFirst(choices, signal);
  }

  complain(error: unknown): void {
    this.alarm.set(`${this.antenna.id} is not tuned to the beacon: ${messageOf(error)}`);
  }

  stop(): void {
    for (const path of this.paths) {
      path.reception = null;
      this.context.clock.clearTimeout(this.retries.get(path));
    }
  }

  private followTargets(): void {
    const { antenna, context, tracking } = this;
    antenna.onOrder((order) => {
      if (order.kind !== 'track') return;
      const { beacon } = context.targets.get(order.targetId).config;
      if (beacon === undefined) return this.alarm.set(null);
      this.tuneFirst(tracking, beacon).catch((error: unknown) => this.complain(error));
    });
    for (const [target, { beacon }] of Object.entries(context.config.targets)) {
      try {
        if (beacon) firstThatFits(tracking, beacon);
      } catch (error) {
        context.warn(`${antenna.id} cannot receive the beacon of ${target}: ${messageOf(error)}`);
      }
    }
  }

  private async tuneFirst(choices: readonly ReceivePath[], signal: Signal): Promise<void> {
    const [path, reception] = firstThatFits(choices, signal);
    const others = this.paths.filter((other) => other !== path);
    const rivals = others.filter(({ receiver }) => receiver && receiver === path.receiver);
    const upset = others.find(
      (other) =>
        !rivals.includes(other) &&
        other.lnb === path.lnb &&
        (other.reception?.tone ?? reception.tone) !== reception.tone,
    );
    if (upset) throw new BoresightError('refused', `${upset.id} needs the other band of their LNB`);
    for (const rival of rivals) rival.carry(null);
    path.carry(reception);
    if (this.tracking.includes(path)) showReception(this.shown, reception);
    await this.tuneReceiver(path, reception);
  }

  private async tuneReceiver(path: ReceivePath, reception: Reception): Promise<void> {
    const { clock } = this.context;
    const { receiver } = path;
    if (path.reception !== reception) return;
    try {
      await receiver?.receiver.tune?.(reception.ifMHz, reception.frequencyMHz);
      if (this.tracking.includes(path) || this.tracking.length === 0) this.alarm.set(null);
    } catch (error) {
      if (path.reception !== reception) return;
      const again = (): void => {
        this.tuneReceiver(path, reception).catch((next: unknown) => this.complain(next));
      };
      clock.clearTimeout(this.retries.get(path));
      this.retries.set(path, clock.setTimeout(again, RETRY_MS));
      if (receiver?.online) throw error;
    }
  }
}

function firstThatFits(paths: readonly ReceivePath[], signal: Signal): [ReceivePath, Reception] {
  const reasons = new Set<string>();
  for (const path of paths) {
    try {
      return [path, path.plan(signal)];
    } catch (error) {
      reasons.add(messageOf(error));
    }
  }
  throw new BoresightError('out-of-range', [...reasons].join('; '));
}
