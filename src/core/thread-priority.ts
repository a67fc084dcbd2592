import { getPriority, setPriority } from 'node:os';

const STEPS_BELOW = 10;
const LOWEST = 19;

/** Lets the control thread go before the worker that calls this. Only Linux ranks single threads. */
export function giveWayToControl(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + STEPS_BELOW, LOWEST));
  } catch {
    // A sandbox may forbid it, and the work is the same without.
  }
}
