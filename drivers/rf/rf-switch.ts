import { BoresightError } from '../../src/core/errors.js';
import type { Priority } from '../transport/bus.js';

/** How a request is sent. `guard` is called as it leaves, and throws if it must not. */
export interface Sending {
  readonly priority: Priority;
  readonly guard?: () => void;
}

export const URGENT: Sending = { priority: 'urgent' };
export const COMMAND: Sending = { priority: 'command' };
export const POLL: Sending = { priority: 'poll' };

type Step = (sending: Sending) => Promise<unknown>;

/** What every amplifier's mute and unmute have in common. */
export class RfSwitch {
  private mutes = 0;
  private muting: Promise<void> | null = null;

  /** `read` reports a fresh `rfOn`. */
  constructor(private readonly read: Step) {}

  /** Mutes asked for while one is under way share it, so they cannot pile up on a dead unit. */
  mute(send: Step): Promise<void> {
    this.cancelUnmutes();
    this.muting ??= this.confirmed(send, URGENT).finally(() => {
      this.muting = null;
    });
    return this.muting;
  }

  /** Sends a command that turns RF on. A later mute cancels it, up to the moment its bytes leave. */
  async unmute(send: Step): Promise<void> {
    const { mutes } = this;
    const guard = (): void => {
      if (this.mutes !== mutes) throw new BoresightError('superseded', 'a mute overtook it');
    };
    if (this.muting) await Promise.allSettled([this.muting]);
    await this.confirmed(send, { priority: 'command', guard });
  }

  cancelUnmutes(): void {
    this.mutes++;
  }

  private async confirmed(send: Step, sending: Sending): Promise<void> {
    await send(sending);
    await this.read({ priority: sending.priority });
  }
}

/** A request that checks its guard at the moment it leaves. */
export function guarded(bytes: Buffer, { guard }: Sending): () => Buffer {
  return () => {
    guard?.();
    return bytes;
  };
}
