import type { Command, CommandResult, JournalEntry } from '../../../api/types.js';

export interface Rates {
  readonly azRateDegS: number;
  readonly elRateDegS: number;
}

/** A jog lasts long enough to bridge two lost repeats. After that the axes stop. */
const REPEAT_MS = 150;
const LASTS_MS = 500;
const GOOD_FOR_MS = 1000;

/** Keeps the axes running for as long as a button is held. If this page dies, they stop. */
export class Jogger {
  private timer: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly antenna: string,
    private readonly send: (command: Command, goodForMs?: number) => Promise<CommandResult>,
    private readonly onRefusal: (reason: string, command: Command) => void,
  ) {}

  press(rates: Rates): void {
    clearInterval(this.timer);
    const command = { type: 'jog', antenna: this.antenna, ...rates, durationMs: LASTS_MS };
    const jog = async (sent: Command): Promise<void> => {
      const result = await this.send(sent, GOOD_FOR_MS);
      // `superseded` means only that a newer order, usually our next repeat, got there first.
      if (result.ok || result.error.code === 'superseded') return;
      // A button that has been pressed since will get an answer of its own.
      if (this.timer !== undefined && this.timer !== timer) return;
      this.cease();
      this.onRefusal(result.error.message, command);
    };
    const timer = setInterval(() => void jog(command), REPEAT_MS);
    this.timer = timer;
    // After a stop the station refuses a jog's repeats, until one says that it is a new press.
    void jog({ ...command, begin: true });
  }

  /**
   * Ends with a jog at no speed. A `stop` would pass whoever holds control, and so could end an
   * order that a refused jog had left alone.
   */
  release(): void {
    if (this.timer === undefined) return;
    this.cease();
    void this.send({ type: 'jog', antenna: this.antenna, durationMs: 1 }, GOOD_FOR_MS);
  }

  /**
   * Anyone's stop ends the jog until the button is pressed afresh. The station refuses the repeats
   * too, but it cannot tell apart two consoles that are logged in under one name.
   */
  hear({ kind, type, subject, data }: JournalEntry): void {
    const isStop = kind === 'command' && (type === 'stop' || type === 'emergency-stop');
    const isOurs = subject === this.antenna || subject === 'station';
    const { ok, source } = (data ?? {}) as { ok?: boolean; source?: { name: string } };
    if (!isStop || !isOurs || !ok || this.timer === undefined) return;
    this.release();
    const jog = { type: 'jog', antenna: this.antenna };
    this.onRefusal(`${source?.name} stopped ${this.antenna}; let go, then press again`, jog);
  }

  private cease(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
