import { type Actor, createActor } from 'xstate';
import type { Cancel, Clock } from '../../../core/clock.js';
import { hasCode, messageOf } from '../../../core/errors.js';
import type { DeviceWith } from '../../../equipment/device.js';
import type { Tube, TubeState } from '../../../equipment/rf.js';
import { type TubeGoal, tubeMachine } from './tube-machine.js';

const isWarm = (state: TubeState | null): boolean => state === 'standby' || state === 'transmit';

/** Runs the tube machine against one amplifier. */
export class TubeSequencer {
  /** As reported, except that a fault stays until it is reset. */
  state: TubeState | null = null;
  /** Why it cannot transmit though it should, or `null`. */
  failure: string | null = null;

  private readonly actor: Actor<typeof tubeMachine>;
  private readonly stopListening: Cancel;
  private goal: TubeGoal = 'as-found';
  private reported: TubeState | null = null;

  constructor(device: DeviceWith<'amplifier'>, tube: Tube, clock: Clock) {
    const { amplifier } = device;
    const carryOut = async (command: keyof Tube | 'reset'): Promise<void> => {
      if (command === 'reset') return amplifier.resetFault?.() ?? tube.standby();
      if (command !== 'transmit') return tube[command]();
      // In standby a unit reads as off whatever its RF switch says, so that is opened first.
      await amplifier.mute();
      if (this.goal === 'transmit') await tube.transmit();
    };
    const send = (command: keyof Tube | 'reset'): void => {
      const { goal } = this;
      carryOut(command).catch((error: unknown) => {
        if (goal !== 'transmit' || this.goal !== goal || !hasCode(error, 'rejected')) return;
        this.failure = messageOf(error);
      });
    };
    this.actor = createActor(tubeMachine, { clock, input: { send } });
    this.actor.subscribe(({ value }) => {
      const latched = value === 'fault' || value === 'resetting';
      this.state = latched ? 'fault' : this.reported;
    });
    this.actor.start();
    this.stopListening = device.onReading(({ tubeState: state }) => {
      if (state === undefined || state === this.reported) return;
      const cooled = isWarm(this.reported) && (state === 'off' || state === 'warm-up');
      if (cooled && this.goal === 'transmit') this.failure = `${device.id} lost its heater supply`;
      this.reported = state;
      this.actor.send({ type: 'reported', state });
    });
  }

  get warm(): boolean {
    return isWarm(this.state);
  }

  aimFor(goal: TubeGoal): void {
    if (goal === this.goal) return;
    this.goal = goal;
    this.failure = null;
    this.actor.send({ type: 'goal', goal });
  }

  reset(): void {
    this.actor.send({ type: 'reset' });
  }

  close(): void {
    this.stopListening();
    this.actor.stop();
  }
}
