/** The one connection to the daemon: it keeps the store current, and comes back by itself. */
import type {
  Command,
  CommandResult,
  LoginRequest,
  LogOutCookieName,
  SessionResponse,
  StreamMessage,
} from '../../api/types.js';
import { readCatalogue } from './catalogue.js';
import { addressOf, get, post, Refused } from './http.js';
import { applyMessage, withoutReadings } from './mirror.js';
import { catalogue, syncClock, latestEntry, link, session, station } from './store.js';

/** Three missed heartbeats. A pulled cable closes no socket. */
const SILENCE_MS = 3000;
/**
 * A further wait, so that messages which queued while the browser was busy are read before the link
 * is called lost.
 */
const GRACE_MS = 500;
const OPENING_MS = 10_000;
const RETRY_MS = 1000;

const UNANSWERED: CommandResult = {
  ok: false,
  error: { code: 'timeout', message: 'the connection dropped; it may or may not have been done' },
};

const waiting = new Map<unknown, (result: CommandResult) => void>();
let socket: WebSocket | undefined;
let timer: number | undefined;
let attempts = 0;

function after(delayMs: number, action: () => void): void {
  clearTimeout(timer);
  timer = window.setTimeout(action, delayMs);
}

function hangUp(): void {
  clearTimeout(timer);
  if (socket) {
    socket.onmessage = null;
    socket.onclose = null;
  }
  socket?.close();
  socket = undefined;
  for (const answer of waiting.values()) answer(UNANSWERED);
  waiting.clear();
}

function forgetReadings(): void {
  station.set(withoutReadings(station.value, catalogue.value.points));
}

function lose(why: string | null = null): void {
  hangUp();
  const lastHeard = link.value.is === 'lost' ? link.value.lastHeard : station.value.station.time;
  link.set({ is: 'lost', lastHeard, why });
  forgetReadings();
  after(RETRY_MS, () => void connect());
}

async function refreshCatalogue(): Promise<void> {
  const attempt = attempts;
  const offered = await readCatalogue().catch(() => null);
  if (offered && attempt === attempts) catalogue.set(offered);
}

function receive(message: StreamMessage): void {
  after(SILENCE_MS, () => after(GRACE_MS, lose));
  if ('time' in message) syncClock(message.time);
  if (message.type === 'state') syncClock(message.state.station.time);
  station.set(applyMessage(station.value, message));
  if (message.type === 'state') {
    // A reload of the config that adds or removes devices sends the whole state again.
    if (link.value.is === 'live') void refreshCatalogue();
    link.set({ is: 'live' });
  }
  if (message.type === 'journal') latestEntry.set(message.entry);
  if (message.type !== 'result') return;
  waiting.get(message.id)?.(message);
  waiting.delete(message.id);
}

export async function connect(): Promise<void> {
  const attempt = ++attempts;
  hangUp();
  try {
    const who = await get<SessionResponse>('session');
    const offered = who.user && (await readCatalogue());
    if (attempt !== attempts) return;
    session.set(who);
    if (!offered) return link.set({ is: 'logged-out' });
    // A wall display may stay open through an upgrade of the daemon.
    if (![offered.version, ''].includes(catalogue.value.version)) return location.reload();
    catalogue.set(offered);
    socket = new WebSocket(addressOf('stream').replace(/^http/, 'ws'));
    socket.onmessage = ({ data }) => receive(JSON.parse(data as string) as StreamMessage);
    socket.onclose = () => lose();
    after(OPENING_MS, lose);
  } catch (error) {
    if (attempt === attempts) lose(error instanceof Refused ? error.message : null);
  }
}

/** `null` when there is no connection: a command is never kept for later. */
export function sendOnStream(command: Command): Promise<CommandResult> | null {
  if (link.value.is !== 'live' || socket?.readyState !== WebSocket.OPEN) return null;
  socket.send(JSON.stringify(command));
  return new Promise((resolve) => waiting.set(command.id, resolve));
}

function startOver(): Promise<void> {
  link.set({ is: 'starting' });
  forgetReadings();
  return connect();
}

export async function logIn(request: LoginRequest): Promise<void> {
  await post('login', request);
  await startOver();
}

async function endSession(): Promise<void> {
  const attempt = ++attempts;
  const ended = await post('logout').then(
    () => true,
    () => false,
  );
  if (attempt !== attempts) return;
  if (ended) await connect();
  else after(RETRY_MS, () => void endSession());
}

/**
 * Takes effect at once, with or without a network. The cookie that it sets makes the station end
 * the session at this browser's next request, even from another tab or after a reload.
 */
export function logOut(): void {
  const mark: LogOutCookieName = `boresight-${station.value.station.id}.logged-out`;
  document.cookie = `${mark}=1; Path=/; SameSite=Strict`;
  hangUp();
  session.set({ user: null, via: null });
  link.set({ is: 'logged-out' });
  forgetReadings();
  void endSession();
}
