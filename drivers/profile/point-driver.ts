import type { Value } from '../../src/core/values.js';
import type { Driver } from '../driver.js';
import type { Sending } from '../rf/rf-switch.js';

/** The values of a write, asked for as it leaves. It reaches the device `transitMs` later. */
export type LateValues = (transitMs: number) => readonly Value[];

export interface Writing extends Sending {
  /** A waiting write with the same key may be dropped at once. Its guard would refuse it anyway. */
  readonly replaces?: string;
}

/** A profile's points in some protocol: all that a role needs of that protocol. */
export interface PointDriver extends Driver {
  readonly pollMs: number;
  /** How long the device may take to answer. */
  readonly answerMs?: number;
  /** Whether the point is read by a request, arrives by itself, or is only written. */
  source(point: string): 'asked' | 'unasked' | 'none';
  /** Every text that the point can have, where the profile lists them. */
  words(point: string): readonly string[] | undefined;
  /** True if setting one of these could write what the other writes. */
  overlaps(a: string, b: string): boolean;
  /** A fresh read of these points, which are reported before it resolves. */
  reader(points: readonly string[]): (sending: Sending) => Promise<void>;
  /** A write of these points, in order, with no read-back. Throws if it could never be made. */
  writer(points: readonly string[]): (values: LateValues, sending: Writing) => Promise<void>;
}

/** Sends requests one after another. A stop or a mute goes on past one that fails, then throws. */
export async function inOrder<Request>(
  requests: readonly Request[],
  { priority, guard }: Sending,
  send: (request: Request) => Promise<unknown>,
): Promise<void> {
  const failures: unknown[] = [];
  for (const request of requests) {
    // A request that has been overtaken must not take the place of a newer one in the queue.
    guard?.();
    try {
      await send(request);
    } catch (error) {
      if (priority !== 'urgent') throw error;
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
