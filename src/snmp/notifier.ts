import { SnmpClient } from '../../drivers/snmp/client.js';
import type { Varbind } from '../../drivers/snmp/library.js';
import type { Login } from '../../drivers/snmp/login.js';
import { Bus } from '../../drivers/transport/bus.js';
import type { Transport } from '../../drivers/transport/transport.js';
import type { Clock } from '../core/clock.js';
import { messageOf } from '../core/errors.js';
import { SEVERITIES } from '../station/alarms/config.js';
import type { AlarmView, Severity, StationContext } from '../station/types.js';
import { alarmRow, ALARMS, NOTIFICATIONS, NOTIFIED_COLUMNS, STATION } from './objects.js';
import type { Column, Watched } from './objects.js';
import { type MibView, varbindOf } from './view.js';

const ALARM_ID = 'station.snmp';
const MOST_WAITING = 500;
const ANSWER_LIMIT_MS = 2000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;

export interface Destination {
  readonly transport: Transport;
  readonly login: Login;
  readonly inform: boolean;
  readonly minSeverity: Severity;
}

interface Notice {
  readonly oid: string;
  readonly varbinds: Varbind[];
  readonly upTime: number;
}

/** Sends to one manager, in order. An inform is sent again until it is acknowledged. */
class NoticeQueue {
  failure: string | null = null;
  private readonly waiting: Notice[] = [];
  private readonly bus: Bus;
  private readonly client: SnmpClient;
  private isBusy = false;
  private isClosed = false;
  private retry: unknown;

  constructor(
    readonly destination: Destination,
    private readonly clock: Clock,
    private readonly changed: () => void,
  ) {
    this.bus = new Bus(destination.transport, clock);
    this.client = new SnmpClient(this.bus, clock, destination.login);
    this.bus.start();
  }

  add(notice: Notice): void {
    // The first may be on its way, so the next oldest makes room.
    if (this.waiting.push(notice) > MOST_WAITING) this.waiting.splice(1, 1);
    if (!this.isBusy) void this.deliver(FIRST_RETRY_MS);
  }

  close(): Promise<void> {
    this.isClosed = true;
    this.clock.clearTimeout(this.retry);
    this.client.close();
    return this.bus.stop();
  }

  private async deliver(retryMs: number): Promise<void> {
    this.isBusy = true;
    try {
      for (let notice; (notice = this.waiting[0]); this.waiting.shift()) {
        await this.send(notice);
        this.failure = null;
        retryMs = FIRST_RETRY_MS;
      }
      this.isBusy = false;
    } catch (error) {
      if (this.isClosed) return;
      this.failure = `Alarms do not reach ${this.bus.name}: ${this.bus.problem ?? messageOf(error)}`;
      // Its name may have come to mean another address.
      this.bus.reopenIfSilent(2 * LONGEST_RETRY_MS);
      const nextMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
      this.retry = this.clock.setTimeout(() => void this.deliver(nextMs), retryMs);
    }
    this.changed();
  }

  private async send({ oid, varbinds, upTime }: Notice): Promise<void> {
    if (this.bus.problem !== null) throw new Error(this.bus.problem);
    const kind = this.destination.inform ? 'inform' : 'trap';
    await this.client.request((session, done) => session[kind](oid, varbinds, { upTime }, done), {
      timeoutMs: ANSWER_LIMIT_MS,
      retries: 0,
    });
  }
}

/** Tells each manager when an alarm is raised, and when it clears. */
export function startNotifier(
  station: Watched & Pick<StationContext, 'clock'>,
  view: MibView,
  destinations: readonly Destination[],
): () => Promise<unknown> {
  const failing = station.alarms.define({
    id: ALARM_ID,
    severity: 'minor',
    action: "Check the network and the manager's settings. Alarms are kept and sent again.",
    delayMs: 30_000,
  });
  const show = (): void => failing.set(queues.find(({ failure }) => failure)?.failure ?? null);
  const queues = destinations.map((to) => new NoticeQueue(to, station.clock, show));
  const stationName = STATION.rows(station).map((row) =>
    varbindOf(view.root, STATION, STATION.columns[0] as Column, row),
  );
  const raised = new Set<string>();

  const tell = (alarm: AlarmView): void => {
    // A shelved alarm is not raised, but one that was raised before is still cleared.
    if (alarm.active === raised.has(alarm.id) || (alarm.active && alarm.shelvedUntil)) return;
    if (alarm.active) raised.add(alarm.id);
    else raised.delete(alarm.id);
    const columns = NOTIFIED_COLUMNS.map((column) =>
      varbindOf(view.root, ALARMS, column, alarmRow(alarm)),
    );
    const notice = {
      oid: `${view.root}.0.${NOTIFICATIONS.indexOf(alarm.active ? 'Raised' : 'Cleared') + 1}`,
      varbinds: [...stationName, ...columns],
      upTime: view.upTime(),
    };
    for (const queue of queues) {
      const { minSeverity } = queue.destination;
      if (SEVERITIES.indexOf(alarm.severity) <= SEVERITIES.indexOf(minSeverity)) queue.add(notice);
    }
  };
  station.alarms.list().forEach((alarm) => tell(alarm));
  const stop = station.alarms.onChange(tell);
  return () => {
    stop();
    return Promise.all(queues.map((queue) => queue.close()));
  };
}
