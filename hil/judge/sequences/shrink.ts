import { Document, isMap, isSeq, visit } from 'yaml';
import type { Violation } from '../case.js';
import { runSequence, type Sequence } from './sequence.js';
import { fitting, keysOf, stationOf } from './stations.js';

export interface Failure {
  readonly sequence: Sequence;
  readonly violation: Violation;
}

/** Leaves out every event and trait that the violation does not need, and ends soon after it. */
export async function shrink(failure: Failure): Promise<Failure> {
  let least = failure;
  const tryWith = async (change: Partial<Sequence>): Promise<boolean> => {
    const sequence = { ...least.sequence, ...change };
    const { violations = [] } = await runSequence(sequence).catch(() => ({ violations: [] }));
    const violation = violations.find(({ what }) => what === failure.violation.what);
    if (violation) least = { sequence, violation };
    return violation !== undefined;
  };
  const cutShort = (): Promise<boolean> => {
    const durationS = Math.ceil(least.violation.atS + 0.1);
    const events = least.sequence.events.filter(({ atS }) => Number(atS) < durationS);
    return tryWith({ durationS, events });
  };
  await cutShort();
  for (const size of [8, 4, 2, 1, 1]) {
    for (let end = least.sequence.events.length; end > 0; end -= size) {
      const from = Math.max(end - size, 0);
      await tryWith({ events: least.sequence.events.toSpliced(from, end - from) });
    }
  }
  for (const trait of least.sequence.station.layers.slice(1).reverse()) {
    const layers = least.sequence.station.layers.filter((layer) => layer !== trait);
    await tryWith({ station: stationOf(fitting(layers)) });
  }
  await cutShort();
  return least;
}

/** A scenario file that `boresight sim` runs to the same verdict. */
export function scenarioText({ sequence, violation }: Failure): string {
  const { seed, station, events, durationS } = sequence;
  const names = station.layers.map(({ name }) => name).join(', ');
  const description = `${violation.subject} at ${violation.atS} s: ${violation.what}. Station: ${names}.`;
  const keys = { description, seed, durationS, mode: 'manual', judge: true, events };
  const document = new Document(
    { ...keys, ...keysOf(station.layers) },
    { aliasDuplicateObjects: false },
  );
  // One line for each event, device and target.
  visit(document, (_, node, path) => {
    const isEvent = isMap(node) && isSeq(path.at(-1));
    if (isEvent || ((isMap(node) || isSeq(node)) && path.length > 6 && !isLarge(node.items)))
      node.flow = true;
  });
  return document.toString({ lineWidth: 0 });
}

const isLarge = (items: readonly unknown[]): boolean => items.length > 6;
