import type { StationConfig } from '../../src/assembly/config/schema.js';
import type { Json } from '../../src/core/values.js';
import type { AlarmView } from '../../src/station/types.js';
import type { Life, Rig } from '../bench/rig.js';
import { deviceSpec } from '../bench/wiring.js';
import type { SensorSettings } from '../emulators/gnss/sensor.js';
import type { Plant } from '../plant/plant.js';
import type { PlantChain } from '../plant/rf/chain.js';
import type { Switchgear } from '../plant/rf/ladder.js';
import { Wire } from '../plant/rf/wire.js';
import type { Signals } from '../plant/signals.js';

/** All that the judge may look at: the config, the plant, and what the station publishes. */
export class Evidence {
  readonly config: StationConfig;
  readonly baseDir: string;
  readonly plant: Plant;
  readonly chains: ReadonlyMap<string, PlantChain>;
  readonly switchgear: Switchgear;

  constructor(private readonly rig: Rig) {
    this.config = rig.bench.config;
    this.baseDir = rig.scenario.baseDir;
    this.plant = rig.plant;
    this.chains = rig.bench.rf.chains;
    this.switchgear = rig.bench.rf.switchgear;
  }

  get nowMs(): number {
    return this.plant.elapsedMs();
  }

  /** The date as the station's clock has it. */
  get stationUtcMs(): number {
    return this.plant.startUtcMs + this.nowMs + this.rig.clockErrorMs;
  }

  get life(): Life {
    return this.rig.life;
  }

  get crashed(): boolean {
    return this.rig.crashed;
  }

  get paused(): boolean {
    return this.rig.life !== 'down' && this.rig.paused;
  }

  /** The station runs, so what it publishes is of the present. */
  get awake(): boolean {
    return this.rig.life === 'running' && !this.rig.paused;
  }

  readonly signals = (deviceId: string): Signals => this.rig.signals(deviceId);

  /** Whether a device's emulator has one of its habits. */
  hasHabit(deviceId: string, option: string): boolean {
    return deviceSpec(this.rig.scenario, deviceId).options[option] === true;
  }

  /** How long a device is deaf after its port is opened, as an Arduino is. */
  bootMs(deviceId: string): number {
    const { resetsOnOpen, bootS = 2 } = deviceSpec(this.rig.scenario, deviceId).options;
    return resetsOnOpen === true ? 1000 * Number(bootS) : 0;
  }

  /** The most that a compass reads wrong by, for good. */
  compassErrorDeg(deviceId: string): number {
    const { sensor } = deviceSpec(this.rig.scenario, deviceId).options;
    const { headingErrorDeg = 0 } = (sensor ?? {}) as Partial<SensorSettings>;
    return Math.max(...[headingErrorDeg].flat().map(Math.abs));
  }

  /** A contact as the config names it, such as `not io.input3`. */
  wire(ref: string): Wire {
    return new Wire(ref, this.signals);
  }

  /** Gives the way to read a point, which goes on working across restarts. */
  point(name: string): () => Json {
    return () => this.rig.station.points.get(name)?.value ?? null;
  }

  alarms(): AlarmView[] {
    return this.rig.station.alarms.list();
  }

  /** Tells whether an alarm whose id passes the test is active. */
  alarmStands(test: (id: string) => boolean): boolean {
    return this.alarms().some(({ id, active }) => active && test(id));
  }
}

/** The device of a wire or a gauge, as in `not io.input3`. */
export const deviceOf = (ref: string): string => ref.replace('not ', '').split('.')[0] ?? '';
