import { isoTime } from '../../core/clock.js';
import { flagPoint, jsonPoint, textPoint, type ValuesOf } from '../../core/point-specs.js';
import type { WritablePoint } from '../../station/points.js';
import type { Alarm } from '../../station/types.js';
import type { Context } from '../context.js';
import type { Service } from '../interface.js';
import type { Failure, ServiceState } from './machine.js';

const POINTS = {
  name: textPoint('Name'),
  antenna: textPoint('Antenna'),
  target: textPoint('Target'),
  chains: jsonPoint<readonly string[]>('Chains'),
  state: textPoint<ServiceState>('State'),
  wanted: flagPoint('Meant to be on the air'),
  onAir: flagPoint('On the air'),
  reason: textPoint('Why it is not on the air'),
  interruptedBy: textPoint('Who keeps it off the air'),
  booking: textPoint('Booking'),
};

export type ServicePoints = ValuesOf<typeof POINTS>;

/** What one service publishes: its points, its alarm, and when it is meant to be on the air. */
export class ServiceStatus {
  /** It has come on by hand, and nobody has stopped it. */
  wantedByHand = false;
  private wantedBy: string | null = null;
  private readonly points: Record<keyof typeof POINTS, WritablePoint>;
  private readonly alarm: Alarm;
  private chains: string[] = [];

  constructor(
    private readonly service: Service,
    private readonly context: Context,
  ) {
    const { id } = service;
    this.points = context.points.defineAll(`services.${id}`, POINTS);
    this.alarm = context.alarms.define({
      id: `${id}.service-failed`,
      severity: 'major',
      action: 'Remove the cause and start the service again, or stop it.',
    });
  }

  describe(): void {
    const { id, config } = this.service;
    this.chains = Object.keys(config.carriers);
    this.points.name.set(config.name ?? id);
    this.points.antenna.set(config.antenna);
    this.points.chains.set(this.chains);
  }

  /** A booking has an alarm of its own. */
  show(): void {
    const { id, config, state, job, reason } = this.service;
    const { points } = this;
    points.target.set(job?.target ?? config.target);
    points.state.set(state);
    points.wanted.set(this.wantedByHand || this.wantedBy !== null);
    points.onAir.set(state === 'on');
    points.reason.set(reason, 'good');
    points.interruptedBy.set(reason === null ? null : this.service.interruptedBy, 'good');
    points.booking.set(this.wantedBy ?? job?.booking, 'good');
    const failed = state === 'failed' && job?.booking === null;
    this.alarm.set(failed ? `The service ${id} has failed: ${reason}` : null);
  }

  wantByHand(wanted: boolean): void {
    if (wanted === this.wantedByHand) return;
    this.wantedByHand = wanted;
    if (this.wantedBy === null) this.announce(wanted, null, this.context.clock.utcMs());
  }

  wantFor(booking: string | null, atUtcMs: number): void {
    const before = this.wantedBy;
    this.wantedBy = booking;
    if (booking === before) return;
    if (!this.wantedByHand) this.announce(booking !== null, booking ?? before, atUtcMs);
    this.show();
  }

  report(state: ServiceState, failure: Failure | null): void {
    const { id, reason } = this.service;
    const { journal } = this.context;
    if (state === 'on') journal.event(id, 'service-on', `The service ${id} is on the air`);
    if (state === 'off') journal.event(id, 'service-off', `The service ${id} is off`);
    if (state === 'interrupted' && reason !== null) {
      journal.event(id, 'service-interrupted', `The service ${id} is off the air: ${reason}`);
    }
    if (state === 'failed' && failure !== null) {
      journal.event(id, 'service-failed', `The service ${id} has failed: ${reason}`, failure);
    }
  }

  remove(): void {
    this.alarm.remove();
    this.context.points.remove(`services.${this.service.id}`);
  }

  private announce(wanted: boolean, booking: string | null, atUtcMs: number): void {
    const { id, config } = this.service;
    const { chains } = this;
    const data = { service: id, antenna: config.antenna, chains, booking, at: isoTime(atUtcMs) };
    const message = `The service ${id} is ${wanted ? '' : 'no longer '}meant to be on the air`;
    this.context.journal.event(id, wanted ? 'service-wanted' : 'service-released', message, data);
  }
}
