import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

type Done = (error: Error | null) => void;

/** The part of modbus-serial's callback interface that we use. */
export interface Master {
  open(): void;
  writeFC1(unit: number, address: number, count: number, done: Done): void;
  writeFC2(unit: number, address: number, count: number, done: Done): void;
  writeFC3(unit: number, address: number, count: number, done: Done): void;
  writeFC4(unit: number, address: number, count: number, done: Done): void;
  writeFC5(unit: number, address: number, on: boolean, done: Done): void;
  writeFC6(unit: number, address: number, value: number, done: Done): void;
  writeFC16(unit: number, address: number, values: readonly number[], done: Done): void;
}

export interface Transaction {
  /** In RTU form. */
  readonly request: Buffer;
  /** The library's complaint about a whole RTU reply, or `null` if it has none. */
  readonly check: (reply: Buffer) => Error | null;
}

/** Holds what the library writes, so that the bus decides when it goes on the line. */
class HeldPort extends EventEmitter {
  readonly isOpen = true;
  written: Buffer = Buffer.alloc(0);

  open(done: () => void): void {
    done();
  }

  write(bytes: Buffer): void {
    this.written = bytes;
  }
}

const load = createRequire(import.meta.url);

/** Each transaction has a master of its own, because the library's RTU side has no queue. */
export function transaction(start: (master: Master, done: Done) => void): Transaction {
  // Loaded on first use: a station with no Modbus device saves 15 MB.
  const ModbusRtu = load('modbus-serial') as new (port: HeldPort) => Master;
  const port = new HeldPort();
  const master = new ModbusRtu(port);
  let verdict: Error | null = null;
  master.open();
  start(master, (error) => (verdict = error));
  return {
    request: port.written,
    check(reply) {
      port.emit('data', reply);
      return verdict;
    },
  };
}
