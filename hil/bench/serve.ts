import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Link } from '../../drivers/transport/link.js';
import type { Transport } from '../../drivers/transport/transport.js';
import { systemClock } from '../../src/core/clock.js';
import { InputError } from '../../src/core/validate.js';
import type { StationConfig } from '../../src/assembly/config/schema.js';
import { named } from '../plant/plant.js';
import { type Bench, createBench } from './bench.js';
import { ANY_TCP_PORT, type Endpoint, isSerialPort, openEndpoint, PTY } from './endpoint.js';
import { isKeys, type Keys } from './load-scenario.js';
import type { Scenario } from './scenario.js';
import { draftConfig } from './station-config.js';
import { ANY_UDP_PORT } from './udp-endpoint.js';
import { deviceSpec, emulatorFor, lineSettingsOf } from './wiring.js';

export interface ServeOptions {
  /** TCP, and not a pseudo-terminal, for devices that name no place of their own. */
  readonly tcp?: boolean | undefined;
  /** Where to serve, by device. */
  readonly serve?: ReadonlyMap<string, string> | undefined;
}

export interface ServedBench {
  readonly bench: Bench;
  /** What to open, by device. */
  readonly ports: Readonly<Record<string, string>>;
  /** A station config that connects to it, from any folder. */
  readonly config: Keys;
  close(): Promise<void>;
}

/** Where each emulated line is to be served, by its `port` in the scenario. */
function placesOf(
  scenario: Scenario,
  draft: StationConfig,
  options: ServeOptions,
): Map<string, string> {
  for (const { rotator } of Object.values(draft.antennas)) {
    if (rotator === undefined || !deviceSpec(scenario, rotator).real) continue;
    const problem =
      'only our station can tell the plant where a real drive is; use sim --real-time';
    throw InputError.at(['plant', 'devices', rotator, 'real'], problem);
  }
  const places = new Map<string, string>();
  for (const [id, device] of Object.entries(draft.devices)) {
    const { real, serve } = deviceSpec(scenario, id);
    if (real) continue;
    const { networkOnly, datagrams } = emulatorFor(id, device, draft);
    const stream = options.tcp || networkOnly ? ANY_TCP_PORT : PTY;
    const usual = datagrams ? ANY_UDP_PORT : stream;
    places.set(device.port, options.serve?.get(id) ?? serve ?? places.get(device.port) ?? usual);
  }
  return places;
}

/** Carries bytes between an emulated line and the port that stands for it. */
function bridge(transport: Transport, endpoint: Endpoint): Link {
  const link = new Link(transport, systemClock, {
    opened: () => undefined,
    data: (bytes) => endpoint.write(bytes),
    closed: () => endpoint.hangUp?.(),
  });
  endpoint.data.add((bytes) => link.write(bytes));
  link.start();
  return link;
}

function withAbsolutePaths(value: unknown, baseDir: string, key = ''): unknown {
  if (isKeys(value)) {
    const entries = Object.entries(value);
    return Object.fromEntries(entries.map(([k, v]) => [k, withAbsolutePaths(v, baseDir, k)]));
  }
  const isPath = typeof value === 'string' && /^(elements|profile|\w+File)$/.test(key);
  return isPath && existsSync(resolve(baseDir, value)) ? resolve(baseDir, value) : value;
}

function withPorts(scenario: Scenario, ports: Record<string, string>): Scenario {
  const { station } = scenario.spec;
  const devices = { ...(station.devices as Record<string, Keys>) };
  for (const [id, port] of Object.entries(ports)) devices[id] = { ...devices[id], port };
  return { ...scenario, spec: { ...scenario.spec, station: { ...station, devices } } };
}

/** Puts a scenario's emulators on ports that other programs can open. `bench.start()` begins it. */
export async function serveBench(scenario: Scenario, options: ServeOptions): Promise<ServedBench> {
  const draft = scenario.located(() => draftConfig(scenario));
  const devices = new Map(Object.entries(draft.devices));
  for (const id of options.serve?.keys() ?? []) named(devices, id, ['--serve']);
  const places = scenario.located(() => placesOf(scenario, draft, options));
  const endpoints = new Map<string, Endpoint>();
  const closeEndpoints = (): Promise<unknown> =>
    Promise.all([...endpoints.values()].map((endpoint) => endpoint.close()));
  try {
    const ports: Record<string, string> = {};
    for (const [id, device] of devices) {
      const place = places.get(device.port);
      if (place === undefined) continue;
      const endpoint =
        endpoints.get(device.port) ?? (await openEndpoint(place, lineSettingsOf(device, draft)));
      endpoints.set(device.port, endpoint);
      ports[id] = endpoint.address;
    }
    const serialPorts = [...places.values()].filter(isSerialPort);
    const bench = createBench(withPorts(scenario, ports), systemClock, serialPorts);
    const links = [...endpoints.values()].map((endpoint) => {
      endpoint.connected.add(() => bench.wiring.greet(endpoint.address));
      return bridge(bench.wiring.transport(endpoint.address) as Transport, endpoint);
    });
    return {
      bench,
      ports,
      config: { version: 1, ...(withAbsolutePaths(bench.configKeys, scenario.baseDir) as Keys) },
      async close() {
        bench.stop();
        await Promise.all(links.map((link) => link.stop()));
        await closeEndpoints();
      },
    };
  } catch (error) {
    await closeEndpoints();
    throw error;
  }
}
