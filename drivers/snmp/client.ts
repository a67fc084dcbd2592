import type { Cancel, Clock } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import type { Bus, Priority } from '../transport/bus.js';
import { type Envelope, readEnvelope } from './envelope.js';
import { type Done, type LibraryError, type LibrarySession, netSnmp } from './library.js';
import { PDU, StandInSocket, type Varbind } from './library.js';
import { type Login, securityOf } from './login.js';

/** The package's own timer cannot follow our clock, so it is set never to fire. */
const NEVER_MS = 2 ** 31 - 1;
/** Version 3 may take three: to learn the device's name, to learn its time, and the request. */
const MOST_DATAGRAMS = 4;

/** By the package's words for each report of version 3. */
const LOGIN_PROBLEMS: readonly (readonly [RegExp, string])[] = [
  [/^Unknown User/, 'it does not know this user; check user'],
  [/^Wrong Digest/, 'it refuses the authentication; check auth and its password'],
  [/^Decryption/, 'it cannot decrypt the request; check privacy and its password'],
  [/^Unsupported Security/, 'it has this user with other passwords; check auth and privacy'],
];

/** The device answered with an error status. */
export class SnmpRefusal extends BoresightError {
  constructor(
    readonly status: number,
    readonly statusName: string,
    readonly oid: string | undefined,
  ) {
    super('rejected', `it answers ${statusName}${oid === undefined ? '' : ` for ${oid}`}`);
  }
}

export interface Attempts {
  readonly timeoutMs: number;
  /** Further tries after silence. */
  readonly retries: number;
  readonly priority?: Priority;
  /** Called as each datagram leaves. It throws to hold it back. */
  readonly guard?: (() => void) | undefined;
}

export type Call = (session: LibrarySession, done: Done) => void;

interface Conversation {
  readonly session: LibrarySession;
  readonly socket: StandInSocket;
}

interface Request {
  readonly conversation: Conversation;
  readonly attempts: Attempts;
  readonly ids: (number | null)[];
  readonly finish: (outcome: Error | Varbind[]) => void;
}

export function silenceRemedy({ version }: Login): string {
  const login = version === 3 ? 'the user and its passwords' : 'the version and the community';
  return `no answer; check the address, that SNMP is turned on, and ${login}: wrong ones may get no answer`;
}

/** Gives `null` for an answer that cannot be believed, which counts as none. */
function translate({ name, message, status }: LibraryError): Error | null {
  if (status !== undefined) {
    const [statusName = '', oid] = message.split(': ');
    return new SnmpRefusal(status, statusName, oid);
  }
  const problem = LOGIN_PROBLEMS.find(([words]) => words.test(message))?.[1];
  if (problem !== undefined) return new BoresightError('rejected', problem);
  if (name === 'ResponseInvalidError') return null;
  return new BoresightError('failed', `the SNMP request could not be made (${name})`);
}

/**
 * The net-snmp package on one of our buses and our clock. An answer carries its request's id, so
 * requests do not wait for each other, and a mute never stands behind a poll.
 */
export class SnmpClient {
  private conversation: Conversation | undefined;
  private readonly open = new Set<Request>();
  /** The request that the package is working on at this moment. */
  private current: Request | undefined;
  private readonly stopListening: Cancel;

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    readonly login: Login,
  ) {
    this.stopListening = bus.onData((datagram) => this.receive(datagram));
  }

  async request(call: Call, attempts: Attempts): Promise<Varbind[]> {
    for (let tried = 0; ; tried++) {
      try {
        return await this.attempt(call, attempts);
      } catch (error) {
        const isSilence = error instanceof BoresightError && error.code === 'timeout';
        if (!isSilence || tried >= attempts.retries) throw error;
      }
    }
  }

  close(): void {
    this.stopListening();
    for (const { finish } of this.open) finish(new BoresightError('offline', 'closed'));
  }

  private attempt(call: Call, attempts: Attempts): Promise<Varbind[]> {
    return new Promise((resolve, reject) => {
      const conversation = this.conversation ?? this.connect();
      this.conversation = conversation;
      const finish = (outcome: Error | Varbind[]): void => {
        if (!this.open.delete(request)) return;
        this.clock.clearTimeout(timer);
        this.tidy(conversation, outcome instanceof Error && !(outcome instanceof SnmpRefusal));
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const request: Request = { conversation, attempts, ids: [], finish };
      const expire = (): void => finish(new BoresightError('timeout', silenceRemedy(this.login)));
      const timer = this.clock.setTimeout(expire, attempts.timeoutMs);
      this.open.add(request);
      this.workOn(request, () =>
        call(conversation.session, (error, varbinds = []) => {
          const outcome = error ? translate(error) : varbinds;
          // A trap is done as it is handed over, and its datagram must leave first.
          if (outcome !== null) queueMicrotask(() => finish(outcome));
        }),
      );
    });
  }

  private workOn(request: Request, work: () => void): void {
    this.current = request;
    try {
      work();
    } finally {
      this.current = undefined;
    }
  }

  private connect(): Conversation {
    const { login } = this;
    const socket = new StandInSocket((datagram) => this.send(datagram));
    const options = {
      dgramModule: socket.module,
      timeout: NEVER_MS,
      retries: 0,
      reportOidMismatchErrors: true,
    };
    const session =
      login.version === 3
        ? netSnmp().createV3Session('', login.user, {
            ...options,
            context: login.context,
          })
        : netSnmp().createSession('', login.community, { ...options, version: login.version });
    session.on('error', () => {
      const problem = 'its answer holds a type that SNMP does not have; leave that OID out';
      this.current?.finish(new BoresightError('protocol', problem));
    });
    return { session, socket };
  }

  private tidy(conversation: Conversation, hasFailed: boolean): void {
    // A device that was restarted or replaced may have a new name and time, so start afresh.
    if (hasFailed && conversation === this.conversation) this.conversation = undefined;
    // The package can only drop all its requests at once, and until then it keeps their timers.
    if ([...this.open].some((other) => other.conversation === conversation)) return;
    conversation.session.cancelRequests(new Error('no longer awaited'));
  }

  private send(datagram: Buffer): void {
    const request = this.current;
    if (request === undefined || request.ids.length >= MOST_DATAGRAMS) return;
    request.ids.push(readEnvelope(datagram)?.id ?? null);
    const { priority = 'poll', guard } = request.attempts;
    const leave = (): Buffer => {
      guard?.();
      return datagram;
    };
    this.bus.exchange({ request: leave, priority }).catch(request.finish);
  }

  private receive(datagram: Buffer): void {
    if (this.open.size === 0) return;
    const envelope = readEnvelope(datagram);
    if (envelope === null || !this.isAnswer(envelope)) return;
    const request = [...this.open].find(({ ids }) => ids.at(-1) === envelope.id);
    if (request === undefined) return;
    try {
      this.workOn(request, () => request.conversation.socket.emit('message', datagram));
    } catch {
      // What the package cannot digest is no answer, and the request runs out.
    }
  }

  private isAnswer({ version, pduType, name, security }: Envelope): boolean {
    const { login } = this;
    if (version !== login.version) return false;
    if (login.version !== 3) return pduType === PDU.response && name === login.community;
    // The package would take values that are not signed, even from a user who has a password.
    return pduType === PDU.report || security === securityOf(login.user);
  }
}
