import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import type { Device } from '../equipment/device.js';
import type { Contact } from '../station/wiring/signals.js';
import type { WritablePoint } from '../station/points.js';
import type { Alarm } from '../station/types.js';
import type { Antenna, Context } from './context.js';
import type { Wiring } from '../station/wiring/wiring.js';
import type { EmergencyStopView } from './interface.js';

const FIRST_READING_MS = 3000;
const STORE_KEY = 'emergency-stop';
const storedSchema = z.object({ version: z.literal(1), latched: z.record(z.string(), z.string()) });

/** Halts the axes and mutes, from a wired input or a command, until each antenna is reset. */
export class EmergencyStop implements EmergencyStopView {
  readonly devices: ReadonlySet<Device>;
  /** Why each antenna is stopped. */
  private readonly latched = new Map<string, string>();
  private readonly input: Contact | undefined;
  private readonly alarm: Alarm;
  private readonly shown: WritablePoint;
  private startUpEndsMs = Infinity;
  private blind = false;
  private awaited = false;

  constructor(
    private readonly context: Context,
    wiring: Wiring,
  ) {
    const { config, store, antennas, alarms, points, gate } = context;
    const { emergencyStop } = config.site;
    this.input = emergencyStop ? wiring.contact(emergencyStop, 'emergencyStop') : undefined;
    this.input?.device.onReading(() => this.tick());
    this.devices = wiring.devices;
    this.alarm = alarms.define({
      id: 'station.emergency-stop',
      severity: 'critical',
      action: 'Make sure that everyone is clear, release the button, then reset each antenna.',
    });
    this.shown = points.define('station.site.emergencyStop', {
      label: 'Emergency stop latched',
      type: 'boolean',
    });
    const raw = store.read(STORE_KEY);
    const stored = storedSchema.safeParse(raw).data;
    for (const antenna of antennas.all()) {
      const reason = stored
        ? stored.latched[antenna.id]
        : raw !== undefined && 'its stored state could not be read';
      if (typeof reason === 'string') this.latched.set(antenna.id, reason);
      antenna.onReset(() => this.reset(antenna.id));
    }
    this.enforce();
    gate.register({
      type: 'emergency-stop',
      summary: 'Halt and mute one antenna, or all, until reset',
      says: ({ antenna }) => `ordered an emergency stop of ${antenna ?? 'the whole station'}`,
      fields: { antenna: z.string().max(64).optional() },
      lasting: true,
      makesSafe: () => true,
      run: ({ antenna }, { name }) =>
        this.latch(
          antenna === undefined ? antennas.all() : [antennas.get(antenna)],
          `ordered by ${name}`,
          name,
        ),
    });
  }

  get wired(): boolean {
    return this.input !== undefined;
  }

  start(): void {
    this.startUpEndsMs = this.context.clock.monotonicMs() + FIRST_READING_MS;
    if (this.input) this.awaitInput(true);
  }

  tick(): void {
    const { clock, antennas } = this.context;
    const pressed = this.input?.value;
    if (pressed === true) void this.latch(antennas.all(), 'the button was pressed');
    // A button that cannot be read may be pressed. That holds the antennas until it can be.
    const blind = pressed === null && clock.monotonicMs() >= this.startUpEndsMs;
    if (blind !== this.blind) {
      this.blind = blind;
      this.enforce();
    }
    if (this.awaited && (pressed !== null || blind)) this.awaitInput(false);
  }

  holds(antennaId: string): boolean | null {
    return this.latched.has(antennaId) || (this.input ? this.input.value : false);
  }

  async reset(id: string): Promise<void> {
    if (!this.latched.has(id)) return;
    if (this.input && this.input.value !== false) {
      const state = this.input.value ? 'is still pressed' : 'cannot be read';
      throw new BoresightError('refused', `the emergency stop ${state}`);
    }
    this.latched.delete(id);
    this.enforce();
    await this.save();
  }

  private async latch(antennas: Antenna[], reason: string, by?: string): Promise<void> {
    const running = antennas.filter(({ id }) => !this.latched.has(id));
    if (running.length === 0) return;
    for (const { id } of running) this.latched.set(id, reason);
    this.enforce(by);
    await this.save();
  }

  /** A resumed order must not move the dish before the button has been read. */
  private awaitInput(awaited: boolean): void {
    this.awaited = awaited;
    const reason = awaited ? 'the emergency stop has not been read yet' : null;
    for (const antenna of this.context.antennas.all()) antenna.pause(reason);
  }

  private enforce(by?: string): void {
    const unread = this.blind ? 'its input cannot be read' : null;
    for (const antenna of this.context.antennas.all()) {
      const latched = this.latched.get(antenna.id);
      antenna.hold('emergency-stop', latched ?? unread, { by, passing: latched === undefined });
    }
    const [reason] = this.latched.values();
    const stopped = [...this.latched.keys()].join(', ');
    this.alarm.set(reason === undefined ? null : `Emergency stop of ${stopped}: ${reason}`);
    this.shown.set(reason !== undefined);
  }

  private save(): Promise<void> {
    const latched = Object.fromEntries(this.latched);
    return this.context.store.write(STORE_KEY, { version: 1, latched });
  }
}
