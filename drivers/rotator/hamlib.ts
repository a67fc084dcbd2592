import { BoresightError, hasCode } from '../../src/core/errors.js';
import type { Bus, Exchange } from '../transport/bus.js';
import { ascii } from './common.js';

// What rotctld and rigctld have in common: an answer is its values, one a line, or `RPRT code`.

const REPORTS: Record<number, string> = {
  1: 'invalid or out of range',
  4: 'not implemented',
  5: 'its device does not answer',
  6: 'its port failed',
  8: "its device's answer was garbled",
  9: 'rejected',
  11: 'not available on this device',
  21: 'out of range',
};
const MISSING_FEATURE = [4, 11];
/** The daemon is there, but the device behind it is not. */
const LINK_FAILURE = [5, 6, 8];

function failure(code: number): BoresightError {
  const message = `Hamlib answers RPRT -${code}: ${REPORTS[code] ?? 'failed'}`;
  if (LINK_FAILURE.includes(code)) return new BoresightError('offline', message);
  return new BoresightError(MISSING_FEATURE.includes(code) ? 'unsupported' : 'rejected', message);
}

/** Reads an answer of `count` numbers; with none, the `RPRT 0` of a command that was taken. */
export function parseAnswer(received: Buffer, count: number): number[] | undefined {
  const lines = received.toString('latin1').split('\n').slice(0, -1);
  const values: number[] = [];
  for (const line of lines.map((text) => text.trim()).filter((text) => text !== '')) {
    const report = /^RPRT -?(\d{1,3})$/.exec(line);
    if (report && Number(report[1]) !== 0) throw failure(Number(report[1]));
    if (report && count === 0) return values;
    const value = /^(?:CHKVFO )?(-?\d{1,12}(?:[.,]\d+)?)$/.exec(line)?.[1];
    if (value === undefined || count === 0) {
      throw new BoresightError('protocol', 'its answer does not fit the question');
    }
    if (values.push(Number(value.replace(',', '.'))) === count) return values;
  }
  return undefined;
}

/** Answers carry no label. After a late or wrong one we reconnect, or it would answer the next query. */
export async function askHamlib(
  bus: Bus,
  command: string,
  count: number,
  how: Pick<Exchange<unknown>, 'timeoutMs' | 'priority' | 'replaces'>,
): Promise<number[]> {
  const request = ascii(`${command}\n`);
  try {
    return await bus.exchange({ ...how, request, parse: (bytes) => parseAnswer(bytes, count) });
  } catch (error) {
    if (!hasCode(error, 'timeout', 'protocol')) throw error;
    if (how.priority === 'urgent') bus.renew();
    else bus.reopen(error.message);
    throw error;
  }
}
