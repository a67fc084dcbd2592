import type { Connection, Transport } from '../../drivers/transport/transport.js';
import type { Clock } from '../../src/core/clock.js';
import type { Store } from '../../src/station/store.js';

type Task = () => void;

/** The operating system around one run of a station: it can be paused, and killed with no warning. */
export class StationProcess {
  readonly clock: Clock;
  killed = false;
  private pauses = 0;
  /** What fell due during a pause. Node runs its timers before it reads its ports. */
  private readonly dueTimers = new Map<unknown, Task>();
  private readonly dueInput: Task[] = [];
  private catchingUp = false;
  private readonly connections = new Set<Connection>();

  constructor(
    private readonly realClock: Clock,
    clockErrorMs: () => number,
  ) {
    this.clock = {
      monotonicMs: () => realClock.monotonicMs(),
      utcMs: () => realClock.utcMs() + clockErrorMs(),
      setTimeout: (task, delayMs) => {
        const timer = realClock.setTimeout(() => {
          if (this.killed) return;
          if (this.waits) this.dueTimers.set(timer, task);
          else task();
        }, delayMs);
        return timer;
      },
      clearTimeout: (timer) => {
        realClock.clearTimeout(timer);
        if (this.waits) this.dueTimers.delete(timer);
      },
    };
  }

  /** It is paused, or has yet to catch up with what came meanwhile. */
  get waits(): boolean {
    return this.pauses > 0 || this.catchingUp;
  }

  /** Hands the process something from outside: at once, after its pause, or never if it is dead. */
  input(task: Task): void {
    if (this.killed) return;
    if (this.waits) this.dueInput.push(task);
    else task();
  }

  /** Gives the way to end the pause. */
  pause(): Task {
    this.pauses++;
    return () => {
      this.pauses--;
      if (this.catchingUp) return;
      this.catchingUp = true;
      this.catchUp();
    };
  }

  /** No timer fires again, nothing more is stored, and the ports close with nothing sent. */
  kill(): void {
    this.killed = true;
    for (const connection of this.connections) void connection.close('lost');
    this.connections.clear();
  }

  transport(transport: Transport): Transport {
    return {
      ...transport,
      open: async (events) => {
        if (this.killed) throw new Error('the process has ended');
        const connection = await transport.open({
          data: (bytes) => this.input(() => events.data(bytes)),
          lost: (reason) => this.input(() => events.lost(reason)),
        });
        this.connections.add(connection);
        if (this.killed) this.kill();
        return {
          ...connection,
          write: (bytes) => void (this.killed || connection.write(bytes)),
          close: (reason) => {
            this.connections.delete(connection);
            return connection.close(reason);
          },
        };
      },
    };
  }

  store(store: Store): Store {
    const write: Store['write'] = (key, value) =>
      this.killed ? Promise.resolve() : store.write(key, value);
    return new Proxy(store, {
      get: (target, key): unknown => (key === 'write' ? write : Reflect.get(target, key)),
    });
  }

  /** One task at a time, so that promises settle between them as they do in Node. */
  private readonly catchUp = (): void => {
    const [timer] = this.dueTimers;
    const task = this.killed || this.pauses > 0 ? undefined : (timer?.[1] ?? this.dueInput.shift());
    this.catchingUp = task !== undefined;
    if (task === undefined) return;
    if (timer) this.dueTimers.delete(timer[0]);
    this.realClock.setTimeout(this.catchUp, 0);
    task();
  };
}
