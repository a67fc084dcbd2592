import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

/** The BER tags of values. */
export const TAG = {
  integer: 2,
  string: 4,
  null: 5,
  oid: 6,
  address: 64,
  counter: 65,
  gauge: 66,
  ticks: 67,
  opaque: 68,
  counter64: 70,
  noSuchObject: 128,
  noSuchInstance: 129,
  endOfMibView: 130,
} as const;

/** The BER tags of messages. */
export const PDU = {
  get: 160,
  getNext: 161,
  response: 162,
  set: 163,
  trapV1: 164,
  getBulk: 165,
  inform: 166,
  trap: 167,
  report: 168,
} as const;

/** The error statuses that we tell apart. */
export const STATUS = {
  tooBig: 1,
  noSuchName: 2,
  badValue: 3,
  readOnly: 4,
  generalError: 5,
  noAccess: 6,
  wrongType: 7,
  wrongValue: 10,
  noCreation: 11,
  authorizationError: 16,
  notWritable: 17,
} as const;

export interface Varbind {
  readonly oid: string;
  readonly type: number;
  readonly value: number | string | boolean | Buffer | null;
}

export interface LibraryUser {
  readonly name: string;
  readonly level: number;
  readonly authProtocol?: number;
  readonly authKey?: string;
  readonly privProtocol?: number;
  readonly privKey?: string;
}

/** Its messages may quote a community or a digest, so they are never passed on. */
export type LibraryError = Error & { readonly status?: number };
export type Done = (error: LibraryError | null, varbinds?: Varbind[]) => void;

export interface LibrarySession extends EventEmitter {
  get(oids: readonly string[], done: Done): void;
  getNext(oids: readonly string[], done: Done): void;
  set(varbinds: readonly Varbind[], done: Done): void;
  trap(oid: string, varbinds: Varbind[], options: { upTime: number }, done: Done): void;
  inform(oid: string, varbinds: Varbind[], options: { upTime: number }, done: Done): void;
  cancelRequests(error: Error): void;
}

/** The parts of the net-snmp package that we use. It comes with no types. */
interface Library {
  createSession(target: string, community: string, options: object): LibrarySession;
  createV3Session(target: string, user: LibraryUser, options: object): LibrarySession;
  createAgent(options: object, report: (error: Error | null) => void): unknown;
}

/** Loaded at first use, because it takes about 7 MB. */
export const netSnmp = (): Library => createRequire(import.meta.url)('net-snmp') as Library;

/** Stands in for the package's socket, so that we carry its datagrams ourselves. */
export class StandInSocket extends EventEmitter {
  /** For the package's option `dgramModule`. */
  readonly module = { createSocket: (): this => this };

  constructor(private readonly carry: (datagram: Buffer) => void) {
    super();
  }

  send(datagram: Buffer, ...rest: unknown[]): void {
    // The package expects an answer only after it has been told that the request left.
    (rest.at(-1) as (error: null) => void)(null);
    this.carry(datagram);
  }

  bind(): void {}
  ref(): void {}
  unref(): void {}
}
