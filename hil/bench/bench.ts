import { transportFor } from '../../drivers/transport/index.js';
import type { LineSettings, Transport } from '../../drivers/transport/transport.js';
import { type Cancel, type Clock, every } from '../../src/core/clock.js';
import { Listeners } from '../../src/core/listeners.js';
import { Random } from '../../src/core/random.js';
import { InputError, underKey, validate } from '../../src/core/validate.js';
import type { StationConfig } from '../../src/assembly/config/schema.js';
import { AirScore } from '../plant/air-score.js';
import { named, Plant } from '../plant/plant.js';
import { createRfPlant, type RfPlant } from '../plant/rf/index.js';
import { type Claims, type Metrics, Scorer, type TruthRow } from '../plant/score.js';
import { type Check, checkMetrics, compare } from './checks.js';
import { type EventInput, type EventOf, eventSchema, type ScenarioEvent } from './event-spec.js';
import type { Keys } from './load-scenario.js';
import { nominalAntennas, platformOf } from './nominal.js';
import { preparePlantEvent, requireSignal } from './plant-events.js';
import type { Scenario } from './scenario.js';
import { Briefing, configuredTargets, draftConfig } from './station-config.js';
import { parseStation, stationKeys } from './station-config.js';
import { type Action, Timeline } from './timeline.js';
import { BenchWiring } from './wiring.js';

const DEFAULT_DURATION_S = 600;
const DEFAULT_LOCK_THRESHOLD_DBM = -100;

export type StationEvent = EventOf<
  'command' | 'check' | 'clock-step' | 'restart' | 'pause' | 'storage'
>;

/** Our own station, where it is the one under test. */
export interface Subject {
  claims(antennaId: string): Claims | null;
  prepare(event: StationEvent): Action;
}

/** A scenario's plant behind its emulators, with its events and its score: all but a controller. */
export class Bench {
  readonly plant: Plant;
  readonly wiring: BenchWiring;
  readonly rf: RfPlant;
  /** The config that fits this plant, as it would be written and as it is parsed. */
  readonly configKeys: Keys;
  readonly config: StationConfig;
  readonly durationS: number;
  readonly scoredAntennaId: string | undefined;
  readonly timeline: Timeline;
  /** The outcomes of the timed checks and commands so far. */
  readonly checks: Check[] = [];
  private readonly random: Random;
  private readonly briefing = new Briefing();
  private readonly scorer: Scorer | undefined;
  private readonly airScore: AirScore | undefined;
  private readonly rows = new Listeners<TruthRow>();
  private subject: Subject | undefined;
  private stopScoring: Cancel | undefined;

  constructor(
    readonly scenario: Scenario,
    readonly clock: Clock,
    unpacedPorts: readonly string[] = [],
  ) {
    const { spec } = scenario;
    const random = new Random(spec.seed);
    this.random = random;
    const draft = draftConfig(scenario);
    const setup = {
      clock,
      random,
      site: draft.station,
      spec: { ...spec.plant, platform: platformOf(draft, spec.plant.platform) },
      baseDir: scenario.baseDir,
      antennas: nominalAntennas(draft),
      targets: configuredTargets(scenario, draft),
    };
    const plant = underKey(['plant'], () => new Plant(setup));
    this.plant = plant;
    this.configKeys = stationKeys(scenario, (id) => {
      const satellite = named(plant.satellites, id, []);
      return satellite.knownFile
        ? { ...satellite.knownFile }
        : this.briefing.whereIs(id, satellite);
    });
    const config = parseStation(scenario, this.configKeys);
    this.config = config;
    this.timeline = new Timeline(clock, plant.elapsedMs);
    const id = spec.score.antenna ?? Object.keys(config.antennas)[0];
    this.scoredAntennaId = id;
    const antenna = id === undefined ? undefined : underKey(['score'], () => plant.antenna(id));
    const lockThresholdDbm =
      config.antennas[id ?? '']?.lockThresholdDbm ?? DEFAULT_LOCK_THRESHOLD_DBM;
    this.scorer = antenna && new Scorer(clock, antenna, { ...spec.score, lockThresholdDbm });
    const passS = Math.ceil((antenna?.target?.setsAtMs ?? NaN) / 1000);
    this.durationS = spec.durationS ?? (passS > 0 ? passS : DEFAULT_DURATION_S);
    try {
      for (const [name, satellite] of plant.satellites) {
        const lack = satellite.lacks?.(1000 * this.durationS);
        if (!lack) continue;
        const problem = `at the scenario's end, ${lack}; shorten durationS, or start earlier`;
        throw InputError.at(['plant', 'satellites', name, 'file'], problem);
      }
      const voyageS = Math.floor((plant.platform?.voyage?.lengthMs ?? Infinity) / 1000);
      if (voyageS < this.durationS) {
        const problem = `it ends after ${voyageS} s; shorten durationS`;
        throw InputError.at(['plant', 'platform', 'file'], problem);
      }
      this.wiring = new BenchWiring({ scenario, config, clock, random, plant, unpacedPorts });
      this.rf = createRfPlant({
        clock,
        config,
        signals: (device) => this.wiring.devices.get(device)?.signals,
        antenna: (name) => plant.antenna(name),
      });
    } catch (error) {
      plant.stop();
      throw error;
    }
    this.airScore = this.scoreTheAir();
  }

  /** What a station is given in place of its own way to open ports. */
  readonly transportFor = (port: string, line: LineSettings): Transport =>
    this.wiring.transport(port) ?? transportFor(port, line);

  /** Starts the events and the score. Without a subject, events that need one are passed over. */
  start(subject?: Subject): void {
    this.subject = subject;
    this.scenario.located(() => {
      this.results();
      this.scenario.spec.events.forEach((event, index) => {
        // A check that is never reached could never fail.
        if (event.type === 'check' && Math.max(...[event.atS].flat()) > this.durationS) {
          throw InputError.at(
            ['events', index, 'atS'],
            `this is after the end, at ${this.durationS} s`,
          );
        }
        const action = underKey(['events', index], () => this.prepare(event));
        if (action) this.timeline.schedule(event, action, this.random.fork(`event ${index}`));
      });
    });
    const firstMs = this.clock.monotonicMs();
    const observe = (): void => {
      const timeS = Math.round((this.clock.monotonicMs() - firstMs) / 1000);
      const claims = this.subject?.claims(this.scoredAntennaId ?? '') ?? null;
      if (this.scorer) this.rows.emit(this.scorer.observe(timeS, claims));
    };
    observe();
    this.stopScoring = every(this.clock, 1000, observe);
  }

  /** Makes an event happen now, whatever its `atS`, and gives the way to end it early. */
  inject(input: EventInput): Cancel {
    const event = validate(eventSchema, input);
    return this.timeline.fire(event, this.prepare(event) ?? (() => undefined));
  }

  /** Each second's truth about the scored antenna. */
  onRow(listener: (row: TruthRow) => void): Cancel {
    return this.rows.add(listener);
  }

  results(): { metrics: Metrics; checks: Check[] } {
    const metrics = {
      ...this.scorer?.metrics(),
      ...this.airScore?.metrics(),
      ...this.rf.metrics(),
    };
    const checks = [...this.checks, ...checkMetrics(this.scenario.spec.expect, metrics)];
    return { metrics, checks };
  }

  stop(): void {
    this.stopScoring?.();
    this.airScore?.stop();
    this.timeline.stop();
    this.rf.stop();
    this.wiring.stop();
    this.plant.stop();
    this.briefing.remove();
  }

  /** Notes an outcome under the present time. */
  record(check: Check): void {
    const atS = Math.round(this.plant.elapsedMs() / 100) / 10;
    this.checks.push({ ...check, name: `${check.name} at ${atS} s` });
  }

  private scoreTheAir(): AirScore | undefined {
    const { scorer, scoredAntennaId: id } = this;
    const { offAimDeg } = this.scenario.spec.score;
    if (!scorer || id === undefined || offAimDeg === undefined) return undefined;
    const chains = [...this.rf.chains.values()].filter(({ keys }) => keys.antenna === id);
    return new AirScore(this.clock, this.plant.antenna(id), {
      offAimDeg,
      radiates: () => chains.some(({ radiating }) => radiating),
      isScored: () => scorer.isScoring,
    });
  }

  private prepare(event: ScenarioEvent): Action | undefined {
    switch (event.type) {
      case 'check':
        return event.device
          ? this.prepareSignalCheck(event.device, event)
          : this.subject?.prepare(event);
      case 'command':
      case 'clock-step':
      case 'restart':
      case 'pause':
      case 'storage':
        return this.subject?.prepare(event);
      default:
        return preparePlantEvent(event, this.plant, this.wiring);
    }
  }

  private prepareSignalCheck(device: string, event: EventOf<'check'>): Action {
    const { signals } = this.wiring.device(device);
    const { signal = '' } = event;
    requireSignal(signals, signal, 'signal');
    return () => this.record(compare(`${device}.${signal}`, signals.get(signal), event));
  }
}

export function createBench(scenario: Scenario, clock: Clock, unpacedPorts?: string[]): Bench {
  return scenario.located(() => new Bench(scenario, clock, unpacedPorts));
}
