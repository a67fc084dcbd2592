import type { StationConfig } from '../../../src/assembly/config/schema.js';
import type { Json } from '../../../src/core/values.js';
import type { PlantChain } from '../../plant/rf/chain.js';
import { named } from '../../plant/plant.js';
import { deviceOf, type Evidence } from '../evidence.js';
import { type Aim, fixedAim } from './aim.js';
import type { AskedOfAntenna } from './antenna.js';

export type ChainKeys = StationConfig['chains'][string];

export interface CarrierRequest {
  /** `null` for a dish that is moved by hand, until RF shows where it came to rest. */
  aim: Aim | null;
  readonly turn: number;
}

const USUAL_TIMEOUT_MS = 100;
const EXCHANGES_A_POLL = 3;

const SHOWN = [
  'requested',
  'transmitting',
  'state',
  'inhibits',
  'eirpDbw',
  'reason',
  'failover',
] as const;

/** What people have asked of one chain. */
export class AskedOfChain {
  readonly truth: PlantChain;
  /** Every amplifier that may carry it, and every modem and converter. */
  readonly amplifiers: readonly string[];
  readonly sources: readonly string[];
  /** The modules that read the switches on its path. */
  readonly switchModules: readonly string[];
  /** Other chains pass its amplifier too. */
  readonly sharesAmplifier: boolean;
  readonly shown: Record<(typeof SHOWN)[number], () => Json>;
  /** While there is none, no RF may leave. */
  request: CarrierRequest | null = null;
  endedAtMs = 0;
  endedBecause = 'nobody has asked for it';
  /** The last word on it was a person's mute, which the station had the means to keep. */
  muted = false;
  /** `transmit` commands that have not been answered. */
  unanswered = 0;
  /** It may not end without an alarm. */
  expected = false;
  /** It must be on the air whenever nothing is amiss. */
  owed = false;
  /** Someone has asked for something that takes it off the air for a moment. */
  disturbedAtMs = -Infinity;
  /** The station learns of a mute at the front panel only at its next poll. */
  panelMutedAtMs = -Infinity;
  /** Someone's word or hand may have put power into the switch. */
  switchExcusedUntilMs = 0;
  /** The least attenuation that anyone has asked for in clear sky. */
  clearSkyDb: number;
  /** Someone has changed a level or a frequency on the equipment itself. */
  setByHand = false;
  /** An amplifier has had a fault, so a spare can no longer be counted on. */
  spareSpent = false;
  /** Someone has asked for a changeover or a reset, so the switch may stand anywhere. */
  switchTouched = false;
  /** Faults that keep RF from leaving though its amplifier is on, such as a muted converter. */
  heldOff = 0;

  constructor(
    readonly id: string,
    readonly config: ChainKeys,
    readonly antenna: AskedOfAntenna,
    private readonly evidence: Evidence,
  ) {
    this.truth = named(evidence.chains, id, ['chain']);
    const { switchgear } = evidence;
    this.amplifiers = [
      switchgear.choicesFor(config.amplifier),
      config.phaseCombinedWith ?? [],
    ].flat();
    this.sources = this.truth.exciter.places.flatMap((place) => switchgear.choicesFor(place));
    this.switchModules = this.truth.places.flatMap((place) => {
      const wires = switchgear.ladderOf(place)?.wires.units[place]?.switch;
      return wires ? deviceOf(wires.atMain) : [];
    });
    const users = Object.values(evidence.config.chains).filter(
      ({ amplifier }) => amplifier === config.amplifier,
    );
    this.sharesAmplifier = users.length > 1;
    this.clearSkyDb = config.powerControl?.clearSkyAttenuationDb ?? 0;
    const readers = SHOWN.map((name) => [name, evidence.point(`chains.${id}.${name}`)]);
    this.shown = Object.fromEntries(readers) as AskedOfChain['shown'];
  }

  /** What an amplifier that is configured as slow adds to every reaction: a poll's exchanges. */
  get slowMs(): number {
    const { devices } = this.evidence.config;
    const timeoutsMs = this.amplifiers.map((id) => Number(devices[id]?.timeoutMs ?? 0));
    return EXCHANGES_A_POLL * Math.max(0, ...timeoutsMs.map((ms) => ms - USUAL_TIMEOUT_MS));
  }

  get limitDeg(): number {
    return this.config.maxPointingErrorDeg ?? this.antenna.dish.beamwidthDeg / 2;
  }

  /** The amplifier that is joined to the antenna. */
  get onLine(): string | undefined {
    return this.amplifiers.find((id) => this.evidence.signals(id) === this.truth.onLine);
  }

  /** A permit relay is fitted, and the amplifier on line obeys it. */
  get permitWorks(): boolean {
    return this.config.permit !== undefined && this.truth.onLine?.get('ignoresMutePin') !== true;
  }

  /** The antenna's last order is still in force, or is what the carrier was asked for. */
  get isOnOrder(): boolean {
    const { order, shown } = this.antenna;
    return shown.mode() !== 'manual' || this.request?.aim === order.aim;
  }

  carries(device: string): boolean {
    return this.amplifiers.includes(device) || this.sources.includes(device);
  }

  /** What a carrier that is asked for now is meant for. */
  presentAim(): Aim | null {
    const { order, dish, shown } = this.antenna;
    if (order.kind === 'unknown') return fixedAim(dish.sensed, 180);
    const isOver = this.evidence.stationUtcMs > (order.untilUtcMs ?? Infinity);
    // A hold that has halted the order shows as a fault.
    const isHalted = shown.phase() === 'idle' || shown.phase() === 'fault';
    if (order.aim && !isHalted && !isOver) return order.aim;
    const isOnItsWay = dish.moving || dish.deck.moves || shown.phase() === 'slewing';
    return isOnItsWay || shown.azDeg() === null ? null : fixedAim(dish.sensed);
  }

  /** From now on no RF may leave, until someone asks again. */
  forbid(because: string, sinceMs = this.evidence.nowMs): void {
    this.owed = false;
    if (this.request === null) return;
    this.request = null;
    this.endedAtMs = sinceMs;
    this.endedBecause = because;
  }

  /** A person's word lets the carrier end with no alarm. */
  release(): void {
    this.owed = this.expected = false;
  }
}
