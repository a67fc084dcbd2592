/**
 * The time between two control ticks, shared out to all work that can wait. One piece runs in each
 * turn of the event loop, in order of asking, and none starts just before a tick is due.
 */
import { systemClock } from './clock.js';

/** Room for the last piece and for a garbage collection that it may cause. */
const QUIET_MS = 60;
/** What other work gets after each tick, even on a machine that the ticks nearly fill. */
const LEAST_SHARE_MS = 15;
/** A tick that is this late is not coming: the station has stopped. */
const GIVE_UP_MS = 200;

const waiting: (() => void)[] = [];
const waitingForTick: (() => void)[] = [];
let quietFromMs = -Infinity;
let giveUpAtMs = -Infinity;
let isServing = false;
let giveUpTimer: unknown;

function isQuiet(): boolean {
  const nowMs = systemClock.monotonicMs();
  return nowMs >= quietFromMs && nowMs < giveUpAtMs;
}

function serve(): void {
  if (isServing) return;
  isServing = true;
  setImmediate(() => {
    isServing = false;
    if (!isQuiet()) waiting.shift()?.();
    if (waiting.length > 0 && !isQuiet()) serve();
    else if (waiting.length > 0) awaitTick();
  });
}

function awaitTick(): void {
  giveUpTimer ??= systemClock.setTimeout(reopen, giveUpAtMs - systemClock.monotonicMs());
}

function reopen(): void {
  systemClock.clearTimeout(giveUpTimer);
  giveUpTimer = undefined;
  waiting.unshift(...waitingForTick.splice(0, 1));
  if (waitingForTick.length > 0) awaitTick();
  if (waiting.length > 0) serve();
}

/** A station that runs in real time says this after each tick. A simulation does not. */
export function noteTick(nextDueMs: number): void {
  quietFromMs = Math.max(nextDueMs - QUIET_MS, systemClock.monotonicMs() + LEAST_SHARE_MS);
  giveUpAtMs = nextDueMs + GIVE_UP_MS;
  reopen();
}

/** Waits for the turn of a piece of work that takes a few milliseconds. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    waiting.push(resolve);
    serve();
  });
}

/** Waits until just after a tick, for work that cannot be split and takes tens of milliseconds. */
export function longTurn(): Promise<void> {
  if (systemClock.monotonicMs() >= giveUpAtMs) return nextTurn();
  return new Promise((resolve) => {
    waitingForTick.push(resolve);
    awaitTick();
  });
}

/** Does `work` at once, unless a tick is nearly due; then it is the first thing after that tick. */
export function outsideTick(work: () => void): void {
  if (!isQuiet()) return work();
  waiting.unshift(work);
  awaitTick();
}
