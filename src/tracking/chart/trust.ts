// The regions of the antenna's chart that say how far its pointing can be trusted.
import { and, not } from 'xstate';
import { antennaSetup } from './setup.js';

const { createStateConfig } = antennaSetup;

/** How long closed-loop tracking has been without the beacon. A model that is trusted stands in. */
export const beacon = createStateConfig({
  initial: 'unwanted',
  on: {
    STOP: '.unwanted',
    POINT: '.unwanted',
    JOG: '.unwanted',
    STOW: '.unwanted',
    FOLLOW: '.unwanted',
    FAULT: '.unwanted',
    SET: '.unwanted',
    SETTING: '.unwanted',
    TRACK: [{ guard: 'isProgram', target: '.unwanted' }, '.missing'],
    LOCKED: '.held',
    START_OVER: '.missing',
  },
  states: {
    unwanted: { on: { RISEN: { guard: not('inProgram'), target: 'missing' } } },
    held: { on: { LOST: 'missing', SEEK: 'missing' } },
    missing: { on: { MODEL_TRUSTED: 'modelled' }, after: { fallBackTime: 'overdue' } },
    modelled: { tags: 'modelTrusted', on: { MODEL_LAPSED: 'missing' } },
    overdue: { on: { BEACON_BACK: 'missing' } },
  },
});

const forgetTarget = { target: '.untested', actions: 'noteSubject' } as const;
/** An order for the same target leaves the state as it is. */
const sameTarget = { guard: 'sameTarget' } as const;

/** No carrier starts while the declared beacon is unheard. A dish on its way is judged on arrival. */
const silentAtStart = { guard: 'silentAtStart', target: 'unheard' } as const;

/** What is known of the direction in which the present target lies. */
export const target = createStateConfig({
  initial: 'untested',
  on: {
    TRACK: forgetTarget,
    POINT: forgetTarget,
    FOLLOW: forgetTarget,
    LOCKED: '.proven',
    DOUBT: { target: '.doubted', actions: 'noteTargetDoubt' },
    SEARCH_FAILED: { target: '.doubted', actions: 'noteTargetDoubt' },
    FELL_BACK: { target: '.doubted', actions: 'noteFallBack' },
    VOUCH: { guard: not('locked'), target: '.vouched' },
  },
  states: {
    untested: {
      on: { ADOPT: silentAtStart },
      always: [
        { guard: and(['listens', 'following']), target: 'unheard' },
        { guard: 'coasting', target: 'doubted', actions: 'noteNeverFound' },
      ],
    },
    // The dish has arrived, and the receiver has yet to hear the target's declared beacon.
    unheard: {
      tags: 'listening',
      initial: 'silent',
      on: { TRACK: sameTarget },
      states: {
        silent: { on: { HEARD: { guard: not('inAuto'), target: 'hearing' } } },
        hearing: {
          tags: 'heard',
          on: { UNHEARD: 'silent', TRACK: { guard: 'sameTarget', target: 'silent' } },
          after: { hearingTime: '#heard' },
        },
      },
    },
    heard: {
      id: 'heard',
      on: {
        TRACK: { guard: and(['sameTarget', 'isProgram', 'following']) },
        ADOPT: silentAtStart,
        DISPLACED: 'untested',
        JUMP: 'untested',
        SET: 'untested',
      },
    },
    // The beacon has shown the main lobe, so what was learnt is good to coast on.
    proven: { on: { ADOPT: silentAtStart, START_OVER: 'untested', SET: 'untested' } },
    doubted: { on: { TRACK: sameTarget } },
    vouched: {
      on: {
        TRACK: sameTarget,
        STOP: 'untested',
        STOW: 'untested',
        JUMP: { target: 'doubted', actions: 'noteJump' },
      },
    },
  },
});

/** Whether the attitude of the platform is believed. No word of an operator stands in for it. */
export const attitude = createStateConfig({
  initial: 'believed',
  on: { ATTITUDE_LOST: { target: '.lost', actions: 'noteAttitude' } },
  states: {
    believed: {},
    lost: { on: { ATTITUDE_BACK: { target: 'believed', actions: 'noteAttitude' } } },
  },
});

/** With no compass, only the beacon or an operator can say which way the platform faces. */
export const heading = createStateConfig({
  initial: 'known',
  on: { HEADING_LOST: '.unknown' },
  states: {
    known: {},
    unknown: {
      tags: 'headingUnknown',
      on: { LOCKED: 'known', VOUCH: 'known', HEADING_GIVEN: 'known' },
    },
  },
});

/** Whether the position sensors still tell where the beam is. */
export const mount = createStateConfig({
  initial: 'trusted',
  on: { SLIP: { target: '.doubted', actions: 'noteMountDoubt' }, VOUCH: '.trusted' },
  states: {
    trusted: {},
    doubted: {
      tags: 'slipped',
      on: { LOCKED: [{ guard: 'offPrediction', target: 'compensated' }, 'trusted'] },
    },
    // The learnt offset makes up for the slip, and no open-loop order has that offset.
    compensated: {
      tags: 'slipped',
      on: { POINT: 'doubted', FOLLOW: 'doubted', TRACK: { guard: 'isProgram', target: 'doubted' } },
    },
  },
});
