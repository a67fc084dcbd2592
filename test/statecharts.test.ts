import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { transition } from 'xstate';
import { getAdjacencyMap, getStateNodes } from 'xstate/graph';
import { PAGE, statechartsPage } from '../scripts/statecharts.js';
import { serviceMachine, stateOf as serviceStateOf } from '../src/operations/services/machine.js';
import { lineUpMachine } from '../src/operations/line-up/machine.js';
import { changeoverMachine } from '../src/rf/redundancy/changeover-machine.js';
import { ruleMachine, stateOf as ruleStateOf } from '../src/operations/rules/machine.js';
import { carrierMachine, NO_HISTORY, stateOf } from '../src/rf/transmit/carrier/carrier-machine.js';
import { cableMachine } from '../src/mount/deck/cable-machine.js';
import { tubeMachine } from '../src/rf/transmit/amplifier/tube-machine.js';
import { acquisitionMachine } from '../src/tracking/acquisition/machine.js';
import { antennaMachine } from '../src/tracking/chart/machine.js';
import { snapshotWith, trustOf, viewOf } from '../src/tracking/chart/views.js';

/**
 * Every step that a chart can take. An event that `examples` does not name is sent bare, and so is
 * each delay. `keyOf` gives what, beside the state, decides where events lead.
 */
function walk(machine, { examples = {}, keyOf = () => '', input } = {}) {
  const events = (snapshot) =>
    [...new Set(snapshot._nodes.flatMap((node) => [...node.transitions.keys()]))].flatMap((type) =>
      (examples[type] ?? [{}]).map((fields) => ({ type, ...fields })),
    );
  const serializeState = (snapshot) => JSON.stringify([snapshot.value, keyOf(snapshot.context)]);
  const map = Object.values(getAdjacencyMap(machine, { events, serializeState, input }));
  const steps = map.flatMap(({ state: from, transitions }) =>
    Object.values(transitions).map(({ event, state: to }) => ({ from, event, to })),
  );
  const reached = new Set(map.flatMap(({ state }) => state._nodes.map(({ id }) => id)));
  const unreached = getStateNodes(machine.root).filter(({ id }) => !reached.has(id));
  return { states: map.map(({ state }) => state), steps, unreached: unreached.map(({ id }) => id) };
}

const distinct = (items) => [...new Set(items)].sort();
const both = (key) => [{ [key]: true }, { [key]: false }];
const why = [{ reason: 'why' }];

it('the diagrams in the docs are current; `npm run statecharts` draws them again', async () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(await statechartsPage());
});

describe("the antenna's chart", () => {
  const order = { targetId: 'a', subject: 'a', listens: false, predicts: true, resumes: false };
  const assignments = [
    { mode: 'program', listens: true },
    { mode: 'step', resumes: true },
    { mode: 'step', predicts: false },
    { mode: 'program', subject: 'b' },
  ].map((keys) => ({ assignment: { ...order, coastMs: 1, fallBackMs: 1, ...keys } }));
  const { states, steps, unreached } = walk(antennaMachine, {
    examples: {
      TRACK: assignments,
      JOG: [{ durationMs: 500 }],
      STOP: both('keepsAim'),
      ADOPT: both('heard'),
      LOCKED: both('offPrediction'),
      SEARCH_FAILED: both('metSidelobes').map((keys) => ({ ...keys, ...why[0] })),
      FAULT: why,
      SLIP: why,
      DOUBT: why,
      LOST: why,
      // These two regions are walked by themselves, below.
      ATTITUDE_LOST: [],
      HEADING_LOST: [],
    },
    keyOf: ({ assignment, subject, declaresBeacon }) => [
      declaresBeacon,
      assignment?.mode,
      assignment?.predicts,
      subject,
    ],
  });
  const views = new Map();
  const view = (snapshot) =>
    views.get(snapshot) ?? views.set(snapshot, viewOf(snapshot)).get(snapshot);
  const eventsThat = (test) => distinct(steps.filter(test).map(({ event }) => event.type));

  it('reaches every state', () => {
    expect(unreached).toEqual(['antenna.attitude.lost', 'antenna.heading.unknown']);
    expect(distinct(states.map((state) => view(state).state))).toHaveLength(15);
  });

  it('stops in every state', () => {
    const stops = steps.filter(({ event }) => event.type === 'STOP');
    expect(stops).toHaveLength(2 * states.length);
    for (const { from, event, to } of stops) {
      const [, actions] = transition(antennaMachine, from, event);
      expect(actions.map(({ type }) => type)).toContain('halt');
      expect(view(to).state).toBe(view(from).state === 'fault' ? 'fault' : 'manual.idle');
    }
  });

  it('leaves a fault by nothing but a reset', () => {
    const leaves = ({ from, to }) => view(from).state === 'fault' && view(to).state !== 'fault';
    expect(eventsThat(leaves)).toEqual(['RESET']);
  });

  it("ends a doubt of the target only by the beacon, an operator's word or another target", () => {
    const ends = ({ from, event, to }) =>
      from.value.target === 'doubted' &&
      to.value.target !== 'doubted' &&
      (event.type !== 'TRACK' || event.assignment.subject === from.context.subject);
    expect(eventsThat(ends)).toEqual(['FOLLOW', 'LOCKED', 'POINT', 'VOUCH']);
  });

  it("ends a doubt of the mount only by the beacon or an operator's word", () => {
    const ends = ({ from, to }) => from.value.mount === 'doubted' && to.value.mount !== 'doubted';
    expect(eventsThat(ends)).toEqual(['LOCKED', 'VOUCH']);
  });

  it.each([
    ['attitude', { type: 'ATTITUDE_LOST', reason: 'why' }, ['ATTITUDE_BACK']],
    ['heading', { type: 'HEADING_LOST' }, ['LOCKED', 'VOUCH']],
  ])('gives no basis for RF without the %s, whatever it is doing', (region, loss, enders) => {
    const oneOfEach = new Map(steps.map((step) => [view(step.from).state + step.event.type, step]));
    const ends = [];
    for (const { from, event } of [
      ...oneOfEach.values(),
      { from: states[0], event: { type: 'ATTITUDE_BACK' } },
    ]) {
      const [lost] = transition(antennaMachine, from, loss);
      const [after] = transition(antennaMachine, lost, event);
      expect(['none', 'doubted']).toContain(viewOf(lost).basis);
      if (after.value[region] !== lost.value[region]) ends.push(event.type);
    }
    expect(distinct(ends)).toEqual(enders);
  });

  it('gives each state only the bases that it can have', () => {
    const basesIn = (name) =>
      distinct(
        states.filter((state) => view(state).state === name).map((state) => view(state).basis),
      );
    expect(basesIn('auto.fallenBack')).not.toContain('prediction');
    expect(basesIn('auto.coasting')).toEqual(['doubted', 'model', 'operator']);
    expect(basesIn('stow.stowed')).toEqual(['doubted', 'none']);
    expect(basesIn('fault')).toEqual(['doubted', 'none']);
    const confirmed = states.filter((state) => view(state).basis === 'beacon');
    expect(distinct(confirmed.map((state) => view(state).state))).toEqual(['auto.locked']);
  });

  it('has the same doubts after a restart', () => {
    for (const trust of distinct(states.map((state) => JSON.stringify(trustOf(state))))) {
      const stored = JSON.parse(trust);
      if (stored !== null) expect(trustOf(snapshotWith(stored))).toEqual(stored);
    }
  });
});

describe("the carrier's chart", () => {
  const { states, steps, unreached } = walk(carrierMachine, {
    input: NO_HISTORY,
    examples: {
      ASK: both('byPerson'),
      RESET: both('handsBack'),
      MUTE: [{ by: 'eva' }, { by: null }],
      END: [{ cause: 'why' }],
      LOSE: [{ lost: { cause: 'why' }, by: null }],
    },
    keyOf: ({ mutedBy }) => mutedBy,
  });
  const requested = (snapshot) => stateOf(snapshot).startsWith('requested');
  const eventsThat = (test) => distinct(steps.filter(test).map(({ event }) => event.type));

  it('reaches every state', () => expect(unreached).toEqual([]));

  it('mutes in every state, and cancels a transmit that waits', () => {
    const mutes = steps.filter(({ event }) => event.type === 'MUTE');
    expect(mutes).toHaveLength(2 * states.length);
    expect(mutes.filter(({ to }) => requested(to) || to.hasTag('pending'))).toEqual([]);
  });

  it('is asked for only by a transmit, or kept only from start-up', () => {
    const begins = steps.filter(({ from, to }) => !requested(from) && requested(to));
    const asked = ({ from, event }) =>
      event.type === 'KEEP' ? stateOf(from) === 'undecided' : from.hasTag('pending');
    expect(distinct(begins.map(({ event }) => event.type))).toEqual(['GRANT', 'KEEP']);
    expect(begins.every(asked)).toBe(true);
  });

  it("stays lost until a transmit, a person's mute or a reset", () => {
    const ends = ({ from, to }) => from.hasTag('lost') && !to.hasTag('lost');
    expect(eventsThat(ends)).toEqual(['GRANT', 'MUTE', 'RESET']);
    expect(eventsThat((step) => ends(step) && step.event.by === null)).toEqual([]);
  });

  it("takes no program's request after a person's mute", () => {
    const asks = steps.filter(
      ({ from, event }) => event.byPerson === false && from.context.mutedBy,
    );
    expect(asks.length).toBeGreaterThan(0);
    expect(asks.filter(({ to }) => to.hasTag('pending'))).toEqual([]);
  });
});

describe("a service's chart", () => {
  const { steps, unreached } = walk(serviceMachine, {
    examples: { START: both('waits'), FAIL: why },
    keyOf: ({ waits }) => waits,
  });
  const entering = (state) =>
    steps.filter(({ from, to }) => serviceStateOf(from) !== state && serviceStateOf(to) === state);

  it('reaches every state', () => expect(unreached).toEqual([]));

  it('keys only on its target, and for a booking only when told to', () => {
    const ways = entering('starting.keying').map(
      ({ from, event }) => `${event.type} ${from.context.waits}`,
    );
    expect(distinct(ways)).toEqual(['KEY true', 'ON_TARGET false']);
  });

  it('mutes whenever a step fails', () => {
    const failures = entering('failed').filter(
      ({ from }) => !['off', 'stopping'].includes(from.value),
    );
    expect(failures.length).toBeGreaterThan(10);
    for (const { from, event } of failures) {
      expect(transition(serviceMachine, from, event)[1].map(({ type }) => type)).toContain(
        'silence',
      );
    }
  });
});

describe('the other charts', () => {
  it('a line-up reaches every step, and modulation only from the step for power', () => {
    const { steps, unreached } = walk(lineUpMachine.provide({ guards: { hasFeed: () => true } }));
    const modulating = steps.filter(
      ({ from, to }) => from.value !== to.value && to.value === 'modulation',
    );
    expect([unreached, modulating.map(({ from }) => from.value)]).toEqual([[], ['power']]);
  });

  it('an acquisition reaches every stage', () => {
    const unreached = [true, false].map((holds) => {
      const guards = Object.keys(acquisitionMachine.implementations.guards).map((name) => [
        name,
        () => holds && name !== 'isFaint',
      ]);
      return walk(acquisitionMachine.provide({ guards: Object.fromEntries(guards) })).unreached;
    });
    expect(unreached[0].filter((id) => unreached[1].includes(id))).toEqual([]);
  });

  it('a changeover reaches every step, and leaves a failure only by a reset', () => {
    const input = { muteLimitMs: 1, moveLimitMs: 1, copySettings: () => Promise.resolve() };
    const { steps, unreached } = walk(changeoverMachine, { input });
    const leaving = steps.filter(
      ({ from, to }) => from.value === 'failed' && to.value !== 'failed',
    );
    expect([unreached, leaving.map(({ event }) => event.type)]).toEqual([[], ['reset']]);
  });

  it('a tube reaches every state that lasts, and leaves a fault only by a reset', () => {
    const reports = [null, 'off', 'warm-up', 'standby', 'transmit', 'fault'];
    const { steps, unreached } = walk(tubeMachine, {
      input: { send: () => undefined },
      examples: { reported: reports.map((state) => ({ state })), goal: [{ goal: 'standby' }] },
      keyOf: ({ reported }) => reported,
    });
    const leaving = steps.filter(({ from, to }) => from.value === 'fault' && to.value !== 'fault');
    expect(unreached).toEqual(['tube.deciding']);
    expect(distinct(leaving.map(({ event }) => event.type))).toEqual(['reset']);
  });
});

describe("a rule's chart", () => {
  const steps = [{ kind: 'send' }, { kind: 'pause', ms: 1 }, { kind: 'await', ms: 1 }];
  const walkOf = (keys, loops = false) =>
    walk(ruleMachine.provide({ guards: { loops: () => loops } }), {
      input: { plan: { steps, keys: true }, holdMs: 1, was: 'watching', ...keys },
      examples: { SEE: [true, false, null].map((truth) => ({ truth })), STEP_FAILED: why },
      keyOf: ({ truth, step }) => [truth, step],
    });
  const walks = [
    walkOf({}),
    walkOf({ was: 'done' }, true),
    walkOf({ unsure: true }),
    walkOf({ confirm: true }),
  ];
  const all = walks.flatMap((each) => each.steps);
  const begins = ({ from, to }) => ruleStateOf(from) !== 'running' && ruleStateOf(to) === 'running';

  it('reaches every state that lasts', () => {
    const never = walks[0].unreached.filter((id) =>
      walks.every(({ unreached }) => unreached.includes(id)),
    );
    expect(distinct(never)).toEqual([
      'rule.trust.restoring',
      'rule.work.restoring',
      'rule.work.running.choosing',
    ]);
  });

  it('begins a run only while its conditions hold, and unasked only once it is trusted', () => {
    const starts = all.filter(begins);
    expect(distinct(starts.map(({ from }) => from.context.truth))).toEqual([true]);
    const unasked = starts.filter(({ event }) => event.type !== 'CONFIRM');
    expect(distinct(unasked.map(({ from }) => from.value.trust))).toEqual(['trusted']);
    expect(unasked.filter(({ from }) => from.context.confirm)).toEqual([]);
  });

  it('can be disabled in every state, and comes back only when it is enabled', () => {
    const isOff = (state) => ['disabled', 'looping'].includes(ruleStateOf(state));
    const disablings = all.filter(({ event }) => event.type === 'DISABLE');
    expect(disablings).toHaveLength(walks.flatMap(({ states }) => states).length);
    expect(distinct(disablings.map(({ to }) => ruleStateOf(to)))).toEqual(['disabled']);
    const returns = all.filter(({ from, to }) => isOff(from) && !isOff(to));
    expect(distinct(returns.map(({ event }) => event.type))).toEqual(['ENABLE']);
  });
});

it('the cable is unwound only after it was asked for and all is quiet', () => {
  const { steps, unreached } = walk(cableMachine);
  const into = steps.filter(({ from, to }) => to.value === 'unwinding' && from.value !== to.value);
  expect(unreached).toEqual([]);
  expect(into.map(({ from, event }) => [from.value, event.type])).toEqual([['muting', 'QUIET']]);
});
