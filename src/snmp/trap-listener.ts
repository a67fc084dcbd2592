import { isIP } from 'node:net';
import { readEnvelope } from '../../drivers/snmp/envelope.js';
import { PDU } from '../../drivers/snmp/library.js';
import { findHost, isUdpPort, parseUdpAddress } from '../../drivers/transport/udp.js';
import { RateLimit } from '../station/gate/rate-limit.js';
import type { StationContext } from '../station/types.js';

const LOOK_UP_EVERY_MS = 60_000;
/** An encrypted message does not show its type. */
const NOTICES: readonly (number | null)[] = [PDU.trapV1, PDU.trap, PDU.inform, null];

/**
 * A trap from a device's address has that device read at once. Nothing in the trap is believed, so
 * it needs no secret: the worst that a forged one does is to cause a poll.
 */
export class TrapListener {
  private readonly rate: RateLimit;
  private readonly addresses = new Map<string, { untilMs: number; address?: string }>();

  constructor(private readonly station: Pick<StationContext, 'clock' | 'config' | 'devices'>) {
    this.rate = new RateLimit(station.clock);
    // This starts the look-ups of names, so that the first trap finds them done.
    this.devicesAt('');
  }

  /** The acknowledgement to send back, if one is due. */
  receive(datagram: Buffer, address: string): Buffer | undefined {
    if (!this.rate.admits(address)) return undefined;
    const ids = this.devicesAt(address);
    const envelope = ids.length > 0 ? readEnvelope(datagram) : null;
    if (envelope === null || !NOTICES.includes(envelope.pduType)) return undefined;
    for (const id of ids) this.station.devices.get(id).refresh?.();
    if (envelope.pduType !== PDU.inform || envelope.pduAt === undefined) return undefined;
    // An inform is acknowledged by sending it back as a response.
    return Buffer.from(datagram).fill(PDU.response, envelope.pduAt, envelope.pduAt + 1);
  }

  private devicesAt(address: string): string[] {
    return Object.entries(this.station.config.devices)
      .filter(([, { port }]) => isUdpPort(port))
      .filter(([, { port }]) => this.addressOf(parseUdpAddress(port).host) === address)
      .map(([id]) => id);
  }

  private addressOf(host: string): string | undefined {
    if (isIP(host) !== 0) return host.toLowerCase();
    const nowMs = this.station.clock.monotonicMs();
    const known = this.addresses.get(host) ?? { untilMs: -Infinity };
    if (nowMs >= known.untilMs) {
      known.untilMs = nowMs + LOOK_UP_EVERY_MS;
      this.addresses.set(host, known);
      findHost(host).then(
        ({ address }) => (known.address = address),
        () => undefined,
      );
    }
    return known.address;
  }
}
