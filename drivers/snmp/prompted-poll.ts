import type { Clock } from '../../src/core/clock.js';

const PAUSE_MS = 250;

/** The polls that traps ask for: one at a time, with a pause after each, however many traps come. */
export class PromptedPoll {
  private state: 'idle' | 'busy' | 'asked-again' | 'stopped' = 'idle';
  private timer: unknown;

  constructor(
    private readonly clock: Clock,
    private readonly poll: () => Promise<void>,
  ) {}

  ask(): void {
    if (this.state === 'busy') this.state = 'asked-again';
    if (this.state !== 'idle') return;
    this.state = 'busy';
    this.poll().then(
      () => this.pause(),
      // A device may send a trap for each wrong community, so a poll that fails is not repeated.
      () => this.pause('busy'),
    );
  }

  stop(): void {
    this.state = 'stopped';
    this.clock.clearTimeout(this.timer);
  }

  private pause(state = this.state): void {
    if (this.state === 'stopped') return;
    this.state = state;
    this.timer = this.clock.setTimeout(() => {
      const isAskedAgain = this.state === 'asked-again';
      this.state = 'idle';
      if (isAskedAgain) this.ask();
    }, PAUSE_MS);
  }
}
