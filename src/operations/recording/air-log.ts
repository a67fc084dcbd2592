import { z } from 'zod';
import type { JournalEntry } from '../../station/journal.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Context } from '../context.js';
import { AirTrack } from './air-track.js';
import {
  chainFinding,
  type Finding,
  namesOf,
  type Reader,
  readerOf,
  Surroundings,
  textOf,
} from './causes.js';
import { type AirKind, airTopic } from './topics.js';

/** A booking's start or end that is told this late happened while nobody was watching. */
const LATE_MS = 2000;
const MAINTENANCE = ['lock-out', 'procedure'];

const storedSchema = z.object({ bookedChains: z.array(z.string()) });

interface Watched {
  readonly id: string;
  readonly read: Reader;
  readonly track: AirTrack;
}

const radiates = (read: Reader): boolean =>
  read('transmitting') === true && (read('reason') === null || read('requested') !== true);

/** Keeps in the ledger whether each chain and service is up, down, or not meant to be on the air. */
export class AirLog {
  private readonly watched: Record<AirKind, Map<string, Watched>> = {
    chain: new Map(),
    service: new Map(),
  };
  private readonly skies = new Map<string, Surroundings>();
  /** Chains whose last carrier was a service's. One that is lost is not missed once that has ended. */
  private readonly booked: Set<string>;
  private readonly requested = new Set<string>();
  /** Services that are meant to be on the air by a person's start, and not by a booking. */
  private readonly byHand = new Set<string>();
  private readonly record: StoredRecord<z.output<typeof storedSchema>>;

  constructor(private readonly context: Context) {
    this.record = new StoredRecord(context.store, 'airtime', storedSchema);
    this.booked = new Set(this.record.value?.bookedChains);
  }

  /** Watches these, and no others. */
  watch(kind: AirKind, ids: readonly string[]): void {
    const { points, ledger } = this.context;
    const watched = this.watched[kind];
    for (const id of watched.keys()) {
      if (ids.includes(id)) continue;
      watched.get(id)?.track.planned();
      ledger.end(airTopic(kind, id));
      watched.delete(id);
    }
    for (const id of ids.filter((other) => !watched.has(other))) {
      const track = new AirTrack(ledger, airTopic(kind, id));
      watched.set(id, { id, read: readerOf(points, `${kind}s.${id}`), track });
    }
  }

  /** Takes a `service-wanted` or a `service-released` from the journal. */
  noteLate({ type, subject, data }: JournalEntry): void {
    const { ledger, clock } = this.context;
    const { at, chains = [] } = data as { at: string; chains?: string[] };
    if (clock.utcMs() - Date.parse(at) < LATE_MS) return;
    const topics = [airTopic('service', subject), ...chains.map((id) => airTopic('chain', id))];
    const value = { state: 'unknown', wanted: type === 'service-wanted' };
    for (const topic of topics) ledger.mark(topic, Date.parse(at), value);
  }

  tick(): void {
    const nowMs = this.context.clock.monotonicMs();
    for (const { rain } of this.skies.values()) rain.tick(nowMs);
    const wantedBy = new Map<string, Reader>();
    for (const service of this.watched.service.values()) {
      const wanted = this.isWanted(service);
      const chains = namesOf(service.read('chains')).flatMap(
        (id) => this.watched.chain.get(id) ?? [],
      );
      if (wanted && !this.isExcused(service, chains)) this.followService(service, chains, nowMs);
      else service.track.planned();
      for (const chain of wanted ? chains : []) {
        if (!this.isExcused(service, [chain])) wantedBy.set(chain.id, service.read);
      }
    }
    for (const chain of this.watched.chain.values()) {
      this.followChain(chain, wantedBy.get(chain.id), nowMs);
    }
  }

  /** A booking that takes over a service which is down does not end its outage by preparing. */
  private isWanted({ id, read, track }: Watched): boolean {
    const isBooked = read('booking') !== null;
    const isOverdue = this.byHand.has(id) && isBooked && track.state?.state === 'down';
    const wanted = read('wanted') === true;
    if (wanted ? !isBooked : isOverdue) this.byHand.add(id);
    else this.byHand.delete(id);
    return wanted || isOverdue;
  }

  /** Outside a booking, a person's mute, move or maintenance begins planned time. */
  private isExcused({ id, read }: Watched, chains: readonly Watched[]): boolean {
    if (!this.byHand.has(id)) return false;
    if (MAINTENANCE.includes(this.skyOf(read)?.antenna.heldBy ?? '')) return true;
    const isOff = chains.length === 0 || chains.some((chain) => chain.read('requested') !== true);
    const isLost = chains.some((chain) => chain.read('lostCarrier') !== null);
    return read('interruptedBy') !== null && isOff && !isLost;
  }

  private skyOf(read: Reader): Surroundings | undefined {
    const { antennas, points } = this.context;
    const id = textOf(read('antenna')) ?? '';
    if (!this.skies.has(id) && antennas.has(id)) {
      this.skies.set(id, new Surroundings(antennas.get(id), points));
    }
    return this.skies.get(id);
  }

  private followChain(
    { id, read, track }: Watched,
    service: Reader | undefined,
    nowMs: number,
  ): void {
    const sky = this.skyOf(read);
    // Until the amplifier has been read, start-up knows nothing, and records nothing.
    if (sky === undefined || read('state') === 'undecided') return;
    const requested = read('requested') === true;
    const newlyAsked = requested && !this.requested.has(id);
    if (requested) this.requested.add(id);
    else this.requested.delete(id);
    if (service || newlyAsked) this.setBooked(id, service !== undefined);

    if (radiates(read) && (service || requested)) return track.up();
    if (service) {
      const found = chainFinding(read, sky, nowMs) ?? this.serviceFinding(service, sky, nowMs);
      return track.down(found, sky, nowMs);
    }
    const hasLost = read('lostCarrier') !== null && !this.booked.has(id);
    const lost = hasLost && read('state') !== 'off' && read('state') !== 'pending';
    // A carrier that is asked for by hand counts from when it first comes on.
    const missed = requested ? track.wanted : lost;
    const found = missed ? chainFinding(read, sky, nowMs) : null;
    if (MAINTENANCE.includes(sky.antenna.heldBy ?? '')) track.planned();
    else if (found) track.down(found, sky, nowMs);
    else track.planned(hasLost);
  }

  private followService({ read, track }: Watched, own: readonly Watched[], nowMs: number): void {
    const sky = this.skyOf(read);
    if (read('onAir') === true) return track.up();
    const chains = own.map((chain) => chain.read);
    if (sky === undefined || chains.some((chain) => chain('state') === 'undecided')) return;
    const off = chains.find((chain) => !radiates(chain));
    const found = off && chainFinding(off, sky, nowMs);
    track.down(found ?? this.serviceFinding(read, sky, nowMs), sky, nowMs);
  }

  private serviceFinding(read: Reader, sky: Surroundings, nowMs: number): Finding {
    const { phase } = sky.antenna.controller.status;
    const deaf = phase === 'coasting' || phase === 'acquiring';
    const reason = textOf(read('reason')) ?? 'the service is not on the air';
    if (read('interruptedBy') !== null) return { category: 'operator', cause: reason, rank: 2 };
    return { ...sky.explain(reason, deaf, nowMs), rank: read('state') === 'failed' ? 1 : 0 };
  }

  private setBooked(chain: string, booked: boolean): void {
    if (this.booked.has(chain) === booked) return;
    if (booked) this.booked.add(chain);
    else this.booked.delete(chain);
    this.record.save({ bookedChains: [...this.booked] });
  }
}
