// Draws the statecharts as Mermaid diagrams. `npm run statecharts` writes docs/statecharts.md.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import type { AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { cableMachine } from '../src/mount/deck/cable-machine.js';
import { lineUpMachine } from '../src/operations/line-up/machine.js';
import { ruleMachine } from '../src/operations/rules/machine.js';
import { serviceMachine } from '../src/operations/services/machine.js';
import { changeoverMachine } from '../src/rf/redundancy/changeover-machine.js';
import { carrierMachine } from '../src/rf/transmit/carrier/carrier-machine.js';
import { tubeMachine } from '../src/rf/transmit/amplifier/tube-machine.js';
import { acquisitionMachine } from '../src/tracking/acquisition/machine.js';
import { antennaMachine } from '../src/tracking/chart/machine.js';

export const PAGE = fileURLToPath(new URL('../docs/statecharts.md', import.meta.url));

const INTRODUCTION = `# Statecharts

\`npm run statecharts\` draws this page from the machines, and a test fails when it is out of date. An
arrow from _any_ applies in every state of its diagram, unless that state has its own arrow for the
event. A guard is in brackets. [Tracking](tracking.md) and [RF chains](rf-chain.md) explain the states.`;

const antenna = antennaMachine.states;
const carrier = carrierMachine.states;
const DIAGRAMS: [title: string, words: string, node: AnyStateNode | undefined][] = [
  [
    'Antenna: motion',
    'The antenna has six regions side by side. The first two levels of this one are its `state`. A `fault` takes no order.',
    antenna.motion,
  ],
  ['Antenna: beacon', 'How long closed-loop tracking has been without its beacon.', antenna.beacon],
  ['Antenna: target', '`unheard` and `doubted` make the `basis` doubted.', antenna.target],
  ['Antenna: mount', 'Whether the position sensors still tell where the beam is.', antenna.mount],
  [
    'Antenna: attitude',
    'On a [platform](at-sea.md), `lost` makes the `basis` doubted.',
    antenna.attitude,
  ],
  ['Antenna: heading', 'So does `unknown`, on a platform with no compass.', antenna.heading],
  ['Cable', "A ship's antenna turns back only once every amplifier is off.", cableMachine.root],
  ['Acquisition', 'One search, while the antenna is in `auto.acquiring`.', acquisitionMachine.root],
  ['Carrier', 'RF is on only in `starting` and `radiating`.', carrier.request],
  ['Carrier: command', 'A `transmit` that waits for the first readings.', carrier.command],
  ['Changeover', 'A redundancy switch is driven only in `moving`.', changeoverMachine.root],
  ['Tube', 'A travelling-wave tube or a klystron.', tubeMachine.root],
  [
    'Service',
    'Only `keying` asks for RF. A booking `waits` in `ready` for its time.',
    serviceMachine.root,
  ],
  ['Line-up', 'A step that nobody attends mutes the carrier.', lineUpMachine.root],
  ['Rule', 'One [rule](rules.md) of the config.', ruleMachine.states.work],
  [
    'Rule: trust',
    'Until it is `trusted`, a rule that keys a carrier asks first.',
    ruleMachine.states.trust,
  ],
];

const nameOf = (node: AnyStateNode): string => node.path.join('_').replaceAll('-', '_');

function guardWords(guard: unknown): string {
  if (typeof guard === 'string') return guard;
  const { name, guards, type, params } = guard as Record<string, unknown>;
  if (Array.isArray(guards)) {
    return name === 'not' ? `not ${guardWords(guards[0])}` : guards.map(guardWords).join(' and ');
  }
  return typeof params === 'string' ? `${String(type)} ${params}` : String(type);
}

function labelOf({ eventType, guard }: AnyTransitionDefinition): string {
  const event = eventType
    .replace(/^xstate\.after\.(\d+)\..*/, 'after $1 ms')
    .replace(/^xstate\.after\.(\w+)\..*/, 'after $1')
    .replace(/^xstate\.(done|error)\..*/, '$1');
  return `${event}${guard ? ` [${guardWords(guard)}]` : ''}`.trim();
}

function boxes(node: AnyStateNode, indent: string): string[] {
  const children = Object.values(node.states);
  const first = node.type === 'parallel' ? undefined : node.initial.target[0];
  const lines = children.flatMap((child) => {
    const head = `${indent}state "${child.key}" as ${nameOf(child)}`;
    if (Object.keys(child.states).length === 0) return [head];
    return [`${head} {`, ...boxes(child, `${indent}  `), `${indent}}`];
  });
  return first ? [...lines, `${indent}[*] --> ${nameOf(first)}`] : lines;
}

function arrows(node: AnyStateNode, root: AnyStateNode): string[] {
  const labels = new Map<string, string[]>();
  for (const transition of [...[...node.transitions.values()].flat(), ...(node.always ?? [])]) {
    for (const target of transition.target ?? []) {
      labels.set(nameOf(target), [...(labels.get(nameOf(target)) ?? []), labelOf(transition)]);
    }
  }
  const from = node === root ? 'any' : nameOf(node);
  return [
    ...[...labels].map(
      ([to, events]) => `  ${from} --> ${to}: ${events.join(', ') || 'otherwise'}`,
    ),
    ...Object.values(node.states).flatMap((child) => arrows(child, root)),
  ];
}

export function statechartsPage(): Promise<string> {
  const sections = DIAGRAMS.map(([title, words, node]) => {
    if (node === undefined) throw new Error(`there is no chart for ${title}`);
    const diagram = ['stateDiagram-v2', ...boxes(node, '  '), ...arrows(node, node)].join('\n');
    return `## ${title}\n\n${words}\n\n\`\`\`mermaid\n${diagram}\n\`\`\``;
  });
  return format([INTRODUCTION, ...sections].join('\n\n'), { parser: 'markdown' });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(PAGE, await statechartsPage());
