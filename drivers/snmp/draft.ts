import { rawOf } from './field.js';
import { TAG, type Varbind } from './library.js';

/** The most that a profile may have. */
export const MOST_DRAFTED = 256;

const SHOWN_CHARACTERS = 60;

const typeName = (type: number): string =>
  Object.entries(TAG).find(([, tag]) => tag === type)?.[0] ?? `type ${type}`;

/** Text from a device, as one line of YAML that cannot be more than text. */
const quoted = (text: string, length: number): string =>
  JSON.stringify(text.slice(0, length).replace(/[^ -~\p{L}\p{N}]/gu, '?'));

/** A point's name from what its OID does not share with the others. */
function namesOf(oids: readonly string[]): string[] {
  const arcs = oids.map((oid) => oid.split('.'));
  const [first = []] = arcs;
  let shared = 0;
  const isShared = (at: number): boolean =>
    arcs.every((each) => at < each.length - 2 && each[at] === first[at]);
  while (shared < first.length && isShared(shared)) shared++;
  return arcs.map((each, index) => {
    const name = `p${each.slice(shared).join('_')}`;
    return name.length <= 64 ? name : `point${index + 1}`;
  });
}

/** A profile that reads these values as they are. Those that do not fit are left as comments. */
export function draftProfile(summary: string, found: readonly Varbind[]): string {
  const names = namesOf(found.map(({ oid }) => oid));
  const lines = found.map((varbind, index) => {
    const raw = rawOf(varbind);
    const keys = [`oid: ${varbind.oid}`];
    if (typeof raw === 'string') keys.push('type: text');
    if (varbind.type === TAG.gauge) keys.push('syntax: gauge');
    if (varbind.type === TAG.ticks) keys.push('scale: 0.01', 'unit: s');
    const shown = typeof raw === 'string' ? quoted(raw, SHOWN_CHARACTERS) : raw;
    const line = `${names[index]}: { ${keys.join(', ')} } # ${typeName(varbind.type)} ${shown}`;
    return `  ${index < MOST_DRAFTED ? '' : '# '}${line}`;
  });
  return [
    '# A draft. Keep the points that you need, name them, and add labels, units and scales.',
    'version: 1',
    'protocol: snmp',
    `summary: ${quoted(summary, 200)}`,
    'pollMs: 5000',
    'points:',
    ...lines,
  ].join('\n');
}
