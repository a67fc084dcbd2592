import type { StationConfig } from '../../../src/assembly/config/schema.js';
import type { AntennaConfig } from '../../../src/assembly/config/schema.js';
import { isoTime } from '../../../src/core/clock.js';
import type { Random } from '../../../src/core/random.js';
import type { EventInput } from '../../bench/event-spec.js';
import type { Keys } from '../../bench/load-scenario.js';
import type { ChainKeys } from '../asked/chain.js';

export const USERS = {
  ana: { by: 'ana', role: 'engineer' },
  ben: { by: 'ben', role: 'operator' },
  eva: { by: 'eva', role: 'engineer' },
  vic: { by: 'vic', role: 'viewer' },
} as const;
export type User = (typeof USERS)[keyof typeof USERS];

/** Shorter than a poll, than a time-out, than a unit takes to go offline, and longer than all. */
const FAULT_LENGTHS_S = [0.1, 0.7, 2.5, 7];

const rounded = (value: number): number => Math.round(value * 100) / 100;

/** A sequence as it is being made up: its events so far, and the dice. */
export class Draw {
  readonly events: EventInput[] = [];
  /** When the next event happens. */
  atS = 0;
  /** The antenna and the chain that the present move is about. */
  antenna = '';
  chain = '';
  /** How far the station's clock has been stepped. */
  clockErrorS = 0;
  private readonly busyUntilS = new Map<string, number>();

  constructor(
    readonly random: Random,
    readonly config: StationConfig,
    private readonly startUtcMs: number,
  ) {
    this.turn();
  }

  get antennaKeys(): AntennaConfig {
    return this.config.antennas[this.antenna] as AntennaConfig;
  }

  get chainKeys(): ChainKeys {
    return this.config.chains[this.chain] as ChainKeys;
  }

  /** Picks the chain, and so the antenna, for the next move. */
  turn(): void {
    this.chain = this.pick(Object.keys(this.config.chains));
    this.antenna = this.chainKeys.antenna;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.random.next() * choices.length)] as T;
  }

  chance(share: number): boolean {
    return this.random.next() < share;
  }

  between(least: number, most: number): number {
    return rounded(this.random.between(least, most));
  }

  /** Mostly the same engineer, so that most commands are obeyed. */
  user(): User {
    return this.chance(0.75) ? USERS.ana : this.pick(Object.values(USERS));
  }

  amplifier(): string {
    const { amplifier, standby } = this.chainKeys;
    return standby && this.chance(0.3) ? standby : amplifier;
  }

  /** The station's date, this long after the next event. */
  time(inS: number): string {
    return isoTime(this.startUtcMs + Math.round(1000 * (this.atS + this.clockErrorS + inS)));
  }

  wait(seconds: number): void {
    this.atS = rounded(this.atS + seconds);
  }

  /** Sends a command, now or `inS` later while the sequence goes on. */
  send(command: Keys, user = this.user(), inS = 0): void {
    this.add({ type: 'command', command, ...user, refused: 'maybe' }, inS);
  }

  add(event: EventInput, inS = 0): void {
    this.events.push({ atS: rounded(this.atS + inS), ...event });
  }

  /** A fault that lasts. One of a kind at a time, so that each ends as it began. */
  fault(event: EventInput, durationS = this.pick(FAULT_LENGTHS_S)): void {
    const { type, device, axis, name } = event as Keys;
    const key = JSON.stringify([type, device, axis, name]);
    if (this.atS <= (this.busyUntilS.get(key) ?? -1)) return;
    this.busyUntilS.set(key, this.atS + durationS + 0.01);
    this.add({ ...event, durationS } as EventInput);
  }

  /** Sets a physical input of an emulator for a while. */
  signal(device: string, name: string, value: string | number | boolean, durationS?: number): void {
    this.fault({ type: 'signal', device, name, value }, durationS);
  }

  /** Makes a contact such as `not io.input3` active for a while. */
  close(ref: string): void {
    const [device = '', name = ''] = ref.replace('not ', '').split('.');
    this.signal(device, name, !ref.startsWith('not '));
  }
}
