import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Bus } from '../../drivers/transport/bus.js';
import { isNetworkPort, transportFor } from '../../drivers/transport/index.js';
import type { LineSettings, Transport } from '../../drivers/transport/transport.js';
import { InputError, underKey } from '../core/validate.js';
import type { StationContext } from './types.js';

export type TransportFactory = (port: string, line: LineSettings) => Transport;

/** A bus, and what it was opened as. */
export interface OpenPort {
  readonly address: string;
  readonly line: LineSettings;
  readonly bus: Bus;
}

/** Gives the devices of one config their buses. Those with the same port share one. */
export class BusPlan {
  private readonly ports = new Map<string, { port: OpenPort; firstId: string }>();
  private readonly running: ReadonlyMap<string, OpenPort>;

  /** A `running` port is used again if its settings still fit, so it keeps its connection. */
  constructor(
    private readonly context: Pick<StationContext, 'baseDir' | 'clock'>,
    private readonly customTransport: TransportFactory | undefined,
    running: readonly OpenPort[],
  ) {
    this.running = new Map(running.map((port) => [port.address, port]));
  }

  /** For a device that stays as it is. Call this for all of those before `portFor`. */
  keep(id: string, port: OpenPort): void {
    if (!this.ports.has(port.address)) this.ports.set(port.address, { port, firstId: id });
  }

  portFor(id: string, name: string, line: LineSettings): OpenPort {
    const isFile = !this.customTransport && !isNetworkPort(name) && !/^COM\d+$/i.test(name);
    const address = isFile ? resolve(this.context.baseDir, name) : name;
    const shared = this.ports.get(address);
    if (shared === undefined) {
      const old = this.running.get(address);
      const port = old && isDeepStrictEqual(old.line, line) ? old : this.open(address, line);
      this.keep(id, port);
      return port;
    }
    const { port, firstId } = shared;
    for (const key of Object.keys(line) as (keyof LineSettings)[]) {
      if (line[key] === port.line[key] || isNetworkPort(name)) continue;
      const other = `${firstId}, which shares the port, has ${port.line[key]}`;
      throw InputError.at([key], `${line[key]} here, but ${other}; make them agree`);
    }
    return port;
  }

  private open(address: string, line: LineSettings): OpenPort {
    const transport = underKey(['port'], () =>
      (this.customTransport ?? transportFor)(address, line),
    );
    return { address, line, bus: new Bus(transport, this.context.clock) };
  }
}
