import { createHash, timingSafeEqual } from 'node:crypto';
import { type Envelope, readEnvelope } from '../../drivers/snmp/envelope.js';
import { type LibraryUser, netSnmp, PDU, StandInSocket } from '../../drivers/snmp/library.js';
import { securityOf } from '../../drivers/snmp/login.js';
import type { StationContext } from '../station/types.js';
import type { AgentSecrets } from './check.js';
import { SenderGuard } from './guard.js';
import { answer, type RequestPdu } from './requests.js';
import type { MibView } from './view.js';

const LARGEST_REQUEST_BYTES = 8192;
const LOG_EVERY_MS = 60_000;
const REQUESTS: readonly (number | null)[] = [PDU.get, PDU.getNext, PDU.getBulk, PDU.set];

interface Message {
  readonly version: number;
  readonly pdu: RequestPdu & { getResponsePduForRequest(): object };
}

type Handler = (socket: unknown, message: Message, sender: unknown) => void;

interface LibraryAgent extends Record<`${'get' | 'getNext' | 'getBulk' | 'set'}Request`, Handler> {
  getAuthorizer(): { addCommunity(community: string): void; addUser(user: LibraryUser): void };
  sendResponse(socket: unknown, sender: unknown, request: Message, response: object): void;
}

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The same at each start, since managers remember it. The first bytes say "made up locally". */
const engineIdOf = (stationId: string): Buffer =>
  Buffer.concat([Buffer.from('80001f8805', 'hex'), digestOf(stationId).subarray(0, 12)]);

/**
 * Answers datagrams. The net-snmp package does the encoding and version 3's security. The look-ups
 * are ours, because its own have no limits and need a copy of every value.
 */
export class SnmpAgent {
  private readonly socket = new StandInSocket((datagram) => (this.reply = datagram));
  private readonly guard: SenderGuard;
  private readonly engineId: Buffer;
  private reply: Buffer | undefined;
  private mayRead = false;
  private wasRead = false;
  private quietUntilMs = -Infinity;

  constructor(
    private readonly station: Pick<StationContext, 'clock' | 'log' | 'config'>,
    view: MibView,
    private readonly secrets: Omit<AgentSecrets, 'destinations'>,
    allow?: readonly string[],
  ) {
    this.guard = new SenderGuard(station.clock, allow);
    this.engineId = engineIdOf(station.config.station.id);
    const options = { dgramModule: this.socket.module, engineID: this.engineId };
    const agent = netSnmp().createAgent(options, () => undefined) as LibraryAgent;
    if (secrets.community) agent.getAuthorizer().addCommunity(secrets.community);
    if (secrets.user) agent.getAuthorizer().addUser(secrets.user);
    const handle: Handler = (socket, message, sender) => {
      if (!this.mayRead) return;
      this.wasRead = true;
      const { pdu, version } = message;
      const response = Object.assign(
        pdu.getResponsePduForRequest(),
        answer(view, pdu, version === 0),
      );
      agent.sendResponse(socket, sender, message, response);
    };
    for (const kind of ['get', 'getNext', 'getBulk', 'set'] as const)
      agent[`${kind}Request`] = handle;
  }

  /** The datagram to send back, if there is one. */
  receive(datagram: Buffer, address: string): Buffer | undefined {
    if (datagram.length > LARGEST_REQUEST_BYTES || !this.guard.admits(address)) return undefined;
    const envelope = readEnvelope(datagram);
    if (envelope === null || !this.isRequest(envelope)) return undefined;
    this.reply = undefined;
    this.wasRead = false;
    // The package would let a version 3 request with no user read, so this does not rest on it.
    this.mayRead = this.isKnown(envelope);
    try {
      this.socket.emit('message', datagram, { address });
    } catch {
      return undefined;
    }
    const isDiscovery = envelope.version === 3 && envelope.name === '';
    if (this.wasRead) this.guard.accepted(address);
    else if (!isDiscovery) this.refuse(address, envelope);
    return this.reply;
  }

  private isRequest({ version, pduType, engineId }: Envelope): boolean {
    if (version !== 3)
      return REQUESTS.includes(pduType) && (version > 0 || pduType !== PDU.getBulk);
    if (!this.secrets.user || (pduType !== null && !REQUESTS.includes(pduType))) return false;
    // Each new engine id would make the package work out a key, and keep it for ever.
    return engineId?.length === 0 || engineId?.equals(this.engineId) === true;
  }

  private isKnown({ version, name, security }: Envelope): boolean {
    const { community, user } = this.secrets;
    if (version === 3) return name === user?.name && security === securityOf(user);
    return community !== undefined && timingSafeEqual(digestOf(name), digestOf(community));
  }

  private refuse(address: string, { version, name }: Envelope): void {
    this.guard.refused(address, version === 3 ? Symbol() : digestOf(name).toString('hex'));
    const { clock, log } = this.station;
    if (clock.monotonicMs() < this.quietUntilMs) return;
    this.quietUntilMs = clock.monotonicMs() + LOG_EVERY_MS;
    const wrong = version === 3 ? 'user or password' : 'community';
    log.warn(
      { address },
      `An SNMP request had a wrong ${wrong}; give the manager the one in "snmp"`,
    );
  }
}
