import type { ConnectionEvents, Transport } from '../../../drivers/transport/transport.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import type { Readings } from '../../../src/equipment/device.js';
import { describeBytes, isModbusTcp } from './decode.js';
import { type DriverChoice, DriverRun } from '../driver-run.js';
import type { Chunk, Recording } from './recording.js';

/** Longer than any driver's slowest poll. */
const QUIET_MS = 65_000;

export interface ReplayedReading {
  /** When the bytes that gave it were recorded. */
  readonly ms: number;
  readonly values: Readings;
}

export interface Replay {
  readonly readings: ReplayedReading[];
  /** What the driver sent that nobody sent in the recording. */
  readonly strangeRequests: string[];
}

/** All that the controller sent since the device last spoke, and what the device said then. */
interface Turn {
  sent: string;
  sentMs: number;
  readonly replies: Chunk[];
}

function turnsOf(chunks: readonly Chunk[]): Turn[] {
  let turn: Turn = { sent: '', sentMs: 0, replies: [] };
  const turns = [turn];
  for (const chunk of chunks) {
    if (chunk.from === 'device') {
      turn.replies.push(chunk);
      continue;
    }
    if (turn.replies.length > 0 || turn.sent === '') {
      turn = { sent: '', sentMs: 0, replies: [] };
      turns.push(turn);
    }
    turn.sent += chunk.bytes.toString('latin1');
    turn.sentMs = chunk.ms;
  }
  return turns;
}

/** Plays the device's part: each request gets the next answer that the same request once got. */
class RecordedDevice implements Transport {
  readonly name: string;
  readonly byteMs: number;
  readonly strangeRequests = new Set<string>();
  /** The chunk that is being delivered at this very moment of simulated time. */
  playing: { chunk: Chunk; atMs: number } | undefined;
  lastDueMs = 0;
  wasAsked = false;
  private readonly turns: Turn[];
  private readonly nextTurns = new Map<string, number>();
  private hasRunOut = false;
  private events: ConnectionEvents | undefined;

  constructor(
    private readonly clock: SimClock,
    { header, chunks }: Recording,
  ) {
    this.name = header.port;
    this.byteMs = 10_000 / header.baud;
    this.turns = turnsOf(chunks);
  }

  open(events: ConnectionEvents): ReturnType<Transport['open']> {
    this.events = events;
    return Promise.resolve({
      write: (bytes) => this.answer(bytes),
      close: () => Promise.resolve(),
    });
  }

  /** Plays what needs no asking: the greeting, or all of it for a driver that only listens. */
  volunteer(all: boolean): void {
    const turns = all ? this.turns : this.turns.slice(0, 1);
    this.play(
      turns.flatMap(({ replies }) => replies),
      0,
      0,
    );
  }

  private answer(bytes: Buffer): void {
    this.wasAsked = true;
    // Modbus TCP numbers its requests, and the numbers of a replay differ.
    const isNumbered = isModbusTcp(bytes);
    const request = bytes.toString('latin1', isNumbered ? 2 : 0);
    const { turns, nextTurns } = this;
    const isStrange = !nextTurns.has(request) && !turns.some(({ sent }) => sent.includes(request));
    // Once the recording has run out, a driver may well try something new.
    if (isStrange && !this.hasRunOut) {
      this.strangeRequests.add(describeBytes(bytes, true));
    }
    const from = nextTurns.get(request) ?? 0;
    let at = from;
    while (at < turns.length && !turns[at]?.sent.endsWith(request)) at++;
    nextTurns.set(request, at + 1);
    const turn = turns[at];
    this.hasRunOut ||= from > 0 && from <= turns.length && !turn?.replies.length;
    if (turn === undefined) return;
    const replies = turn.replies.map((chunk, index) =>
      isNumbered && index === 0
        ? { ...chunk, bytes: Buffer.concat([bytes.subarray(0, 2), chunk.bytes.subarray(2)]) }
        : chunk,
    );
    this.play(replies, 0, this.clock.monotonicMs() - turn.sentMs);
  }

  private play(chunks: readonly Chunk[], index: number, shiftMs: number): void {
    const { clock } = this;
    const chunk = chunks[index];
    if (chunk === undefined) return;
    this.lastDueMs = Math.max(this.lastDueMs, chunk.ms + shiftMs);
    clock.setTimeout(
      () => {
        this.playing = { chunk, atMs: clock.monotonicMs() };
        this.events?.data(chunk.bytes);
        this.play(chunks, index + 1, shiftMs);
      },
      chunk.ms + shiftMs - clock.monotonicMs(),
    );
  }
}

/** Runs a driver against a recording in simulated time, and gives what it makes of each reply. */
export async function replay(recording: Recording, driver: DriverChoice): Promise<Replay> {
  const clock = new SimClock();
  const device = new RecordedDevice(clock, recording);
  const run = new DriverRun(driver, device, clock);
  const readings: ReplayedReading[] = [];
  run.device.onReading((values) => {
    const { playing } = device;
    if (playing?.atMs === clock.monotonicMs())
      readings.push({ ms: playing.chunk.ms, values: { ...values } });
  });
  device.volunteer(!(await asks(recording, driver)));
  run.start();
  while (clock.monotonicMs() < device.lastDueMs + QUIET_MS) await clock.advance(QUIET_MS);
  await clock.settle(run.stop());
  readings.sort((a, b) => a.ms - b.ms);
  return { readings, strangeRequests: [...device.strangeRequests] };
}

/** False for a driver that only listens. */
async function asks({ header }: Recording, driver: DriverChoice): Promise<boolean> {
  const clock = new SimClock();
  const device = new RecordedDevice(clock, { header, chunks: [] });
  const run = new DriverRun(driver, device, clock);
  run.start();
  await clock.advance(QUIET_MS);
  const { wasAsked } = device;
  await clock.settle(run.stop());
  return wasAsked;
}
