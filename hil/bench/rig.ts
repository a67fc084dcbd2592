import { type Cancel, type Clock, sleep } from '../../src/core/clock.js';
import { BoresightError, messageOf } from '../../src/core/errors.js';
import { Listeners } from '../../src/core/listeners.js';
import { silentLog } from '../../src/core/log.js';
import { underKey } from '../../src/core/validate.js';
import type { JournalEntry } from '../../src/station/journal.js';
import { createStation, type StationOptions } from '../../src/assembly/station.js';
import { MemoryStore } from '../../src/station/store.js';
import type { Antenna, Station } from '../../src/assembly/types.js';
import type { CommandResult, Source } from '../../src/station/types.js';
import { MeasuredAxis } from '../plant/measured-axis.js';
import type { Plant } from '../plant/plant.js';
import type { Claims } from '../plant/score.js';
import type { Signals } from '../plant/signals.js';
import { type Bench, createBench, type StationEvent, type Subject } from './bench.js';
import type { EventInput, EventOf } from './event-spec.js';
import type { Scenario } from './scenario.js';
import { checkAnswer, prepareCheck } from './station-checks.js';
import { StationProcess } from './station-process.js';
import type { Action } from './timeline.js';
import { deviceSpec } from './wiring.js';

const SOURCE: Source = { channel: 'scenario', name: 'scenario', role: 'engineer' };
const LONGEST_START_MS = 10_000;
const NO_STATION: CommandResult = {
  ok: false,
  error: { code: 'offline', message: 'the station is not running' },
};

/** Whether `commands` tells of it. The journal has the others, but only with their answers. */
export const isAnnounced = ({ channel }: Source): boolean =>
  ['scenario', 'rule', 'service', 'schedule'].includes(channel);

/** `stopping` is a shutdown under way; `down` follows that, or a crash. */
export type Life = 'running' | 'stopping' | 'down';

export interface SentCommand {
  readonly command: unknown;
  readonly source: Source;
  /** Never settles if the station crashes first. */
  readonly answer: Promise<CommandResult>;
}

/** A real station on a scenario's bench, in simulated or real time as the clock has it. */
export class Rig implements Subject {
  readonly bench: Bench;
  readonly plant: Plant;
  /** Outlives a restart. */
  readonly store = new MemoryStore();
  station: Station;
  life: Life = 'running';
  /** The last station ended with no shutdown, or before that was over. */
  crashed = false;
  readonly lifeChanged = new Listeners<Life>();
  /** Told of each command just before it reaches the station. */
  readonly commands = new Listeners<SentCommand>();
  /** The station's date can be stepped; the plant's cannot. */
  clockErrorMs = 0;
  private process: StationProcess;
  private readonly entries = new Listeners<JournalEntry>();
  private restarts = 0;

  constructor(
    readonly scenario: Scenario,
    readonly clock: Clock,
  ) {
    this.process = new StationProcess(clock, () => this.clockErrorMs);
    this.bench = createBench(scenario, clock);
    this.plant = this.bench.plant;
    try {
      this.station = this.buildStation();
    } catch (error) {
      this.bench.stop();
      throw error;
    }
  }

  /** Starts everything. It resolves once each antenna has taken its order to track. */
  async start(): Promise<void> {
    this.bench.start(this);
    this.station.start();
    const { mode } = this.scenario.spec;
    if (mode === 'manual') return;
    for (const [antenna, target] of this.plant.assignments) {
      await this.untilReady(this.station.antennas.get(antenna));
      const result = await this.command({ type: 'track', antenna, target, mode });
      if (result.ok) continue;
      const code = result.error.code === 'unsupported' ? 'invalid' : result.error.code;
      throw new BoresightError(code, `${antenna} cannot track ${target}: ${result.error.message}`);
    }
  }

  command(command: unknown, source = SOURCE): Promise<CommandResult> {
    if (this.life === 'down') return Promise.resolve(NO_STATION);
    return new Promise<CommandResult>((resolve) => {
      this.process.input(() => {
        void this.announced(command, source, () => this.station.gate.submit(command, source)).then(
          resolve,
        );
      });
    });
  }

  get paused(): boolean {
    return this.process.waits;
  }

  /** Holds the station up, as a swapping machine does. Gives the way to let it go on. */
  pause(): Cancel {
    return this.process.pause();
  }

  inject(event: EventInput): Cancel {
    return this.bench.inject(event);
  }

  /** The station's journal, across restarts. */
  onEntry(listener: (entry: JournalEntry) => void): Cancel {
    return this.entries.add(listener);
  }

  signals(deviceId: string): Signals {
    return this.bench.wiring.device(deviceId).signals;
  }

  /** A new station on the same plant and store, after `downMs` with none. */
  async restart(downMs = 0, { crash = false } = {}): Promise<void> {
    const turn = ++this.restarts;
    if (!crash) await this.shutDown();
    if (turn !== this.restarts) return;
    this.process.kill();
    this.store.loseUnsaved();
    this.crashed = crash;
    this.become('down');
    await sleep(this.clock, downMs);
    if (turn !== this.restarts) return;
    this.process = new StationProcess(this.clock, () => this.clockErrorMs);
    this.station = this.buildStation();
    this.become('running');
    this.station.start();
  }

  async stop(): Promise<void> {
    this.restarts++;
    this.bench.timeline.stop();
    // A pause that has not ended would hold the shutdown up for ever.
    if (this.paused) this.process.kill();
    else await this.shutDown();
    this.bench.stop();
  }

  claims(antennaId: string): Claims | null {
    const { mode, locked, probing } = this.station.antennas.get(antennaId).controller.status;
    const isOpenLoop = mode === 'program' || mode === 'manual' || mode === 'stow';
    return { unlocked: !isOpenLoop && !locked, probing };
  }

  prepare(event: StationEvent): Action {
    switch (event.type) {
      case 'command':
        return () => void this.checkCommand(event);
      case 'check': {
        const check = prepareCheck(event, () => this.station);
        return () => this.bench.record(check());
      }
      case 'clock-step':
        return () => void (this.clockErrorMs += event.byS * 1000);
      case 'pause':
        return () => this.pause();
      case 'storage':
        return () => {
          if (event.fault === 'zeroed') return this.store.damage();
          this.store.failure = 'no space left on the disk';
          return () => (this.store.failure = null);
        };
      case 'restart':
        return () => {
          this.restart(event.downS * 1000, event).catch((error: unknown) => {
            const found = messageOf(error);
            this.bench.record({ name: 'restart', passed: false, wanted: 'done', found });
          });
        };
    }
  }

  private async checkCommand(event: EventOf<'command'>): Promise<void> {
    const { command, by, role } = event;
    const check = checkAnswer(event, await this.command(command, { ...SOURCE, name: by, role }));
    if (check) this.bench.record(check);
  }

  private async untilReady({ mount, receiver }: Antenna): Promise<void> {
    for (let waitedMs = 0; waitedMs < LONGEST_START_MS; waitedMs += 100) {
      if (mount.status.axes !== null && receiver?.online !== false) return;
      await sleep(this.clock, 100);
    }
  }

  private async shutDown(): Promise<void> {
    if (this.life === 'down') return;
    await new Promise<void>((resolve) => {
      const begin = (): void => {
        this.become('stopping');
        resolve(this.station.stop());
      };
      this.process.input(begin);
    });
  }

  private become(life: Life): void {
    if (life === this.life) return;
    this.life = life;
    this.lifeChanged.emit(life);
  }

  private announced(
    command: unknown,
    source: Source,
    submit: () => Promise<CommandResult>,
  ): Promise<CommandResult> {
    let answered: ((result: CommandResult) => void) | undefined;
    this.commands.emit({ command, source, answer: new Promise((give) => (answered = give)) });
    const answer = submit();
    void answer.then(answered);
    return answer;
  }

  /** The journal has a command only with its answer, and by then a rule's carrier is on the air. */
  private announceOwnCommands({ gate }: Station): void {
    const submit = gate.submit.bind(gate);
    gate.submit = (command, source) =>
      isAnnounced(source) && source.channel !== SOURCE.channel
        ? this.announced(command, source, () => submit(command, source))
        : submit(command, source);
  }

  private buildStation(): Station {
    const { scenario, bench, process } = this;
    const options: StationOptions = {
      clock: process.clock,
      log: silentLog,
      store: process.store(this.store),
      baseDir: scenario.baseDir,
      transportFor: (port, line) => process.transport(bench.transportFor(port, line)),
    };
    const station = scenario.located(() =>
      underKey(['station'], () => createStation(bench.config, options)),
    );
    this.announceOwnCommands(station);
    for (const antenna of station.antennas.all()) this.watch(antenna);
    station.journal.onEntry((entry) => this.entries.emit(entry));
    return station;
  }

  /** The plant is told only which satellite is wanted, and where a real drive is. */
  private watch(antenna: Antenna): void {
    const truth = this.plant.antenna(antenna.id);
    antenna.onOrder((order) => {
      if (order.kind === 'track') truth.target = this.plant.satellites.get(order.targetId) ?? null;
    });
    if (!deviceSpec(this.scenario, antenna.rotator.id).real) return;
    const [az, el] = [new MeasuredAxis(), new MeasuredAxis()];
    truth.axes = { az, el };
    antenna.rotator.onReading(({ azDeg, elDeg }, atMs) => {
      if (typeof azDeg === 'number') az.read(azDeg, atMs);
      if (typeof elDeg === 'number') el.read(elDeg, atMs);
    });
  }
}
