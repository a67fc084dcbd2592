import { WebSocket } from 'ws';
import type { JournalEntry, Snapshot, StreamMessage } from '../../api/types.js';
import { type Clock, every, sleep } from '../../core/clock.js';
import { formatTable, print, printNote } from '../output.js';
import type { Daemon } from './daemon.js';
import { applyMessage } from './mirror.js';
import { redraw, renderSnapshot, wantsColour } from './render.js';

const SILENCE_MS = 4000;
const RETRY_MS = 1000;
const RECENT_ENTRIES = 6;

/** Resolves when the connection has closed or fallen silent. */
function follow(
  daemon: Daemon,
  clock: Clock,
  listener: (message: StreamMessage) => void,
): Promise<void> {
  const socket = new WebSocket(`${daemon.url}/api/v1/stream`, daemon.options);
  let watchdog: unknown;
  const feed = (): void => {
    clock.clearTimeout(watchdog);
    watchdog = clock.setTimeout(() => socket.terminate(), SILENCE_MS);
  };
  feed();
  socket.on('error', () => socket.terminate());
  socket.on('message', (bytes: Buffer) => {
    feed();
    listener(JSON.parse(bytes.toString()) as StreamMessage);
  });
  return new Promise((resolve) => socket.on('close', () => resolve(clock.clearTimeout(watchdog))));
}

/** Shows the station until interrupted. A lost daemon is shown as lost, never by its last values. */
export async function watch(daemon: Daemon, clock: Clock, json: boolean): Promise<never> {
  let state: Snapshot | undefined = await daemon.get<Snapshot>('state');
  let recent: JournalEntry[] = [];
  const lost = `No connection to the daemon at ${daemon.url}; trying again.`;
  const live = process.stdout.isTTY && !json;
  const show = (): void => {
    if (live) {
      const journal = formatTable(recent.map((e) => [e.time.slice(11, 19), e.subject, e.message]));
      redraw(state ? `${renderSnapshot(state, { colour: wantsColour() })}\n\n${journal}` : lost);
    } else if (state) print(json ? JSON.stringify(state) : `${renderSnapshot(state)}\n`);
    else printNote(lost);
  };
  // A reader such as `head` has left, and nothing else would end this.
  process.stdout.once('error', () => process.exit());
  show();
  every(clock, live ? 250 : 1000, show);
  for (;;) {
    await follow(daemon, clock, (message) => {
      state = applyMessage(state, message);
      if (message.type === 'journal') recent = [...recent, message.entry].slice(-RECENT_ENTRIES);
    });
    state = undefined;
    await sleep(clock, RETRY_MS);
  }
}
