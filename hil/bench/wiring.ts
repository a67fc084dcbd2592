import { lineOf } from '../../drivers/driver.js';
import { MemoryLine } from '../../drivers/transport/memory.js';
import {
  isNetworkPort,
  type LineSettings,
  type Transport,
} from '../../drivers/transport/transport.js';
import type { Clock } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { InputError, underKey } from '../../src/core/validate.js';
import type { DeviceConfig } from '../../src/station/config.js';
import type { StationConfig } from '../../src/assembly/config/schema.js';
import type { Emulator, EmulatorDefinition } from '../emulators/emulator.js';
import type { PlantAntenna } from '../plant/antenna.js';
import { named, type Plant } from '../plant/plant.js';
import { Signals } from '../plant/signals.js';
import { driversOf, emulatorsOf, type WithPlugins } from './catalogue.js';
import { findDriver } from './driver-run.js';
import { dutiesAboard } from './nominal.js';
import { DEFAULT_PLANT_DEVICE, type PlantDeviceSpec, type Scenario } from './scenario.js';

/** For a network, and for a real serial port, which takes its own time. */
const UNPACED: LineSettings = { baud: 1e9, dataBits: 8, parity: 'none', stopBits: 1 };
/** Request ids are random and differ in length, which must not change a run's timing. */
const INSTANT: LineSettings = { ...UNPACED, baud: Infinity };

export interface EmulatedDevice {
  readonly line: MemoryLine;
  readonly signals: Signals;
  /** The share of its replies that are spoilt on the way. */
  garbled: number;
  /** Chooses which bytes its line spoils. */
  readonly noise: Random;
}

export interface WiringSetup {
  readonly scenario: Scenario;
  readonly config: StationConfig;
  readonly clock: Clock;
  readonly random: Random;
  readonly plant: Plant;
  /** Ports whose bytes go on to a real serial line. */
  readonly unpacedPorts: readonly string[];
}

export const deviceSpec = ({ spec }: Scenario, id: string): PlantDeviceSpec =>
  spec.plant.devices[id] ?? DEFAULT_PLANT_DEVICE;

export function emulatorFor(
  id: string,
  { driver }: DeviceConfig,
  config: WithPlugins,
): EmulatorDefinition {
  const definition = emulatorsOf(config).find((emulator) => emulator.driver === driver);
  if (definition) return definition;
  const problem = `it has no emulator; set plant.devices.${id}.real to use the real device`;
  throw InputError.at(['station', 'devices', id, 'driver'], problem);
}

export const lineSettingsOf = (device: DeviceConfig, config: WithPlugins): LineSettings =>
  lineOf(findDriver(device.driver, driversOf(config)), device);

/** Loses the end of a reply, or turns one byte into noise, as a bad line does. */
function garble(bytes: Buffer, random: Random): Buffer {
  const at = Math.floor(random.next() * bytes.length);
  if (random.next() < 0.5) return bytes.subarray(0, at);
  const spoilt = Buffer.from(bytes);
  spoilt[at] = (bytes[at] ?? 0) ^ (0x80 + Math.floor(random.next() * 0x80));
  return spoilt;
}

/** UDP has a checksum, so a datagram never arrives with one byte changed. */
const cutShort = (bytes: Buffer, random: Random): Buffer =>
  bytes.subarray(0, Math.floor(random.next() * bytes.length));

/** An emulator for each device that is not real. Those with the same `port` share a line. */
export class BenchWiring {
  readonly devices = new Map<string, EmulatedDevice>();
  private readonly ports = new Map<string, { line: MemoryLine; emulators: Emulator[] }>();

  constructor(private readonly setup: WiringSetup) {
    const { config, scenario } = setup;
    const devices = new Map(Object.entries(config.devices));
    for (const id of Object.keys(scenario.spec.plant.devices)) {
      named(devices, id, ['plant', 'devices', id]);
    }
    for (const [id, device] of devices) {
      if (!deviceSpec(scenario, id).real) this.emulate(id, device);
    }
    for (const [id, { port }] of devices) {
      if (this.devices.has(id) || !this.ports.has(port)) continue;
      const problem = 'a real device cannot share its port with an emulated one';
      throw InputError.at(['station', 'devices', id, 'port'], problem);
    }
  }

  device(id: string): EmulatedDevice {
    return named(this.devices, id, ['device']);
  }

  /** The controller's end of an emulated port; `undefined` for a real one. */
  transport(port: string): Transport | undefined {
    const wired = this.ports.get(port);
    if (!wired) return undefined;
    const { transport } = wired.line;
    return {
      ...transport,
      open: async (events) => {
        const connection = await transport.open(events);
        this.greet(port);
        return connection;
      },
    };
  }

  /** Tells the emulators on a port that a controller has opened it. */
  greet(port: string): void {
    this.ports.get(port)?.line.reconnected();
    for (const emulator of this.ports.get(port)?.emulators ?? []) emulator.connected?.();
  }

  stop(): void {
    for (const { emulators } of this.ports.values()) {
      for (const emulator of emulators) emulator.stop?.();
    }
  }

  private emulate(id: string, config: DeviceConfig): void {
    const { scenario, clock, unpacedPorts } = this.setup;
    const spec = deviceSpec(scenario, id);
    const definition = emulatorFor(id, config, this.setup.config);
    const unpaced = definition.datagrams ? INSTANT : UNPACED;
    const { platform } = this.setup.plant;
    const duties = dutiesAboard(id, this.setup.config);
    // A motion sensor on a network has no serial line behind it that would hold its rate down.
    const isNetworked =
      definition.networkOnly || (duties.givesAttitude && isNetworkPort(config.port));
    const isPaced = !isNetworked && !unpacedPorts.includes(config.port);
    const port = this.ports.get(config.port) ?? {
      line: new MemoryLine(
        clock,
        isPaced ? lineSettingsOf(config, this.setup.config) : unpaced,
        config.port,
      ),
      emulators: [],
    };
    this.ports.set(config.port, port);
    port.line.echoes ||= spec.options.echo === true;
    const noise = this.setup.random.fork(`line ${id}`);
    const device = { line: port.line, signals: new Signals(), garbled: 0, noise };
    device.signals.declare(spec.signals);
    this.devices.set(id, device);
    const timing = { answerMs: spec.answerMs, byteMs: port.line.transport.byteMs };
    const emulator = underKey(['plant', 'devices', id], () =>
      definition.create({
        id,
        clock,
        random: this.setup.random.fork(`device ${id}`),
        options: { ...config, ...spec.options },
        baseDir: scenario.baseDir,
        signals: device.signals,
        send(bytes, extraDelayMs = 0) {
          const isSpoilt = device.garbled > 0 && noise.next() < device.garbled;
          const spoil = definition.datagrams ? cutShort : garble;
          port.line.reply(isSpoilt ? spoil(bytes, noise) : bytes, spec.answerMs + extraDelayMs);
        },
        mount: this.lookUp(id, 'rotator', (antenna) => antenna.mount),
        beacon: () => this.beaconOf(id),
        aboard: platform ? { platform, ...duties, ...timing } : undefined,
      }),
    );
    port.emulators.push(emulator);
    port.line.attach((bytes) => emulator.receive(bytes));
  }

  /** A receiver at the end of a downlink hears what its antenna's own does. */
  private beaconOf(id: string): PlantAntenna['beacon'] {
    const { config, plant } = this.setup;
    const [wide] =
      Object.entries(config.antennas).find(([, { wideBeam }]) => wideBeam?.receiver === id) ?? [];
    const path = Object.values(config.downlinks).find(({ receiver }) => receiver === id);
    const beacon =
      (wide === undefined ? undefined : plant.antenna(wide).wideBeacon) ??
      (path && plant.antenna(path.antenna).beacon) ??
      this.lookUp(id, 'receiver', (antenna) => antenna.beacon)();
    beacon.start();
    return beacon;
  }

  private lookUp<T>(
    id: string,
    role: 'rotator' | 'receiver',
    part: (of: PlantAntenna) => T,
  ): () => T {
    const { config, plant } = this.setup;
    const [antenna] = Object.entries(config.antennas).find(([, its]) => its[role] === id) ?? [];
    return () => {
      if (antenna !== undefined) return part(plant.antenna(antenna));
      throw InputError.at([], `no antenna has "${id}" as its ${role}, so it cannot be emulated`);
    };
  }
}
