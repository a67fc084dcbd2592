import type { EmulatorContext } from '../emulator.js';
import { AmplifierModel } from './amplifier.js';

const STATES = ['off', 'warm-up', 'standby', 'transmit', 'fault'] as const;

/**
 * The heater and high voltage of a tube. A transmit request is remembered through the warm-up and
 * through a power cut, and then starts by itself. A fault latches, with the heater still on.
 */
export class TubeModel {
  readonly rf: AmplifierModel;
  latchedFault = '';
  private heaterOn: boolean;
  private toldToTransmit: boolean;
  private warmAtMs: number;
  private timer: unknown;
  private readonly warmUpMs: number;
  private readonly unsubscribe: () => void;

  constructor(private readonly context: EmulatorContext) {
    this.rf = new AmplifierModel(context, { ready: false });
    this.heaterOn = this.rf.enabled;
    this.toldToTransmit = this.rf.enabled;
    this.warmAtMs = context.clock.monotonicMs();
    this.warmUpMs = 1000 * Number(context.options.warmUpS ?? 180);
    this.unsubscribe = context.signals.onChange((name, value) => {
      if (name === 'powered' && value === true) this.heat();
      this.update();
    });
    this.update();
  }

  get state(): (typeof STATES)[number] {
    if (this.latchedFault) return 'fault';
    if (!this.heaterOn || !this.rf.is('powered')) return 'off';
    if (this.warmUpLeftS > 0) return 'warm-up';
    return this.toldToTransmit ? 'transmit' : 'standby';
  }

  get stateBit(): number {
    return 1 << STATES.indexOf(this.state);
  }

  get warmUpLeftS(): number {
    const leftMs = this.heaterOn ? this.warmAtMs - this.context.clock.monotonicMs() : this.warmUpMs;
    return Math.max(0, Math.ceil(leftMs / 1000 - 1e-6));
  }

  /** Off and standby clear a fault whose cause has gone. False if the order is refused. */
  order(state: 'off' | 'standby' | 'transmit'): boolean {
    if (state === 'transmit' && this.latchedFault) return false;
    if (state !== 'off' && !this.heaterOn) this.heat();
    this.heaterOn = state !== 'off';
    this.toldToTransmit = state === 'transmit';
    this.latchedFault = '';
    this.update();
    return true;
  }

  stop(): void {
    this.context.clock.clearTimeout(this.timer);
    this.unsubscribe();
    this.rf.stop();
  }

  private heat(): void {
    const { clock } = this.context;
    clock.clearTimeout(this.timer);
    this.warmAtMs = clock.monotonicMs() + this.warmUpMs;
    // A real timer can fire a little early.
    this.timer = clock.setTimeout(() => {
      this.warmAtMs = clock.monotonicMs();
      this.update();
    }, this.warmUpMs);
  }

  private update(): void {
    this.latchedFault ||= this.rf.fault;
    if (this.latchedFault) this.toldToTransmit = false;
    this.rf.setReady(this.state === 'transmit');
    this.context.signals.set('tubeState', this.state);
  }
}
