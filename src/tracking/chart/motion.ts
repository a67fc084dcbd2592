import { and } from 'xstate';
import { antennaSetup } from './setup.js';

const { createStateConfig } = antennaSetup;

/** For the states in which the beam is where it was asked to be. */
const stopOnAim = {
  guard: 'keepsAim',
  target: '#aimed',
  actions: ['takeOrder', 'halt'],
} as const;

/** Steering by a prediction or a stream, with no beacon. */
const openLoop = createStateConfig({
  initial: 'slewing',
  states: {
    slewing: { tags: 'slewing', on: { ARRIVED: 'following' } },
    following: { tags: ['tracking', 'onDemand'], on: { DISPLACED: 'slewing' } },
  },
});

const manual = createStateConfig({
  tags: 'mode:manual',
  initial: 'idle',
  states: {
    idle: {
      tags: 'idle',
      initial: 'unaimed',
      states: {
        unaimed: { on: { ADOPT: 'aimed' } },
        aimed: { id: 'aimed', on: { STOP: stopOnAim } },
      },
    },
    moving: {
      tags: 'slewing',
      on: { ARRIVED: 'idle.aimed', DROPPED: 'idle' },
    },
    jogging: {
      tags: 'slewing',
      on: { DROPPED: 'idle' },
      after: { jogTime: { target: 'idle.aimed', actions: 'halt' } },
    },
  },
});

const stow = createStateConfig({
  tags: 'mode:stow',
  initial: 'moving',
  states: {
    moving: { tags: 'slewing', on: { ARRIVED: 'stowed' } },
    stowed: { tags: ['stowed', 'onDemand'], on: { DISPLACED: 'moving' } },
  },
});

const program = createStateConfig({
  tags: 'mode:program',
  initial: 'slewing',
  on: { SET: '.waiting', DROPPED: 'manual' },
  states: {
    waiting: { tags: 'waiting', on: { RISEN: 'slewing' } },
    slewing: { tags: 'slewing', on: { ARRIVED: 'following' } },
    following: { tags: ['tracking', 'onDemand'], on: { DISPLACED: 'slewing', STOP: stopOnAim } },
  },
});

const locked = createStateConfig({
  tags: ['closedLoop', 'holdsLobe'],
  entry: 'forgetLoss',
  initial: 'onTarget',
  on: { LOST: { target: 'coasting', actions: 'noteLoss' }, SEEK: 'acquiring' },
  states: {
    onTarget: {
      tags: ['tracking', 'onDemand'],
      on: { DISPLACED: 'hindered', WEAK: 'weak', STOP: stopOnAim },
    },
    // The level has fallen as no rain makes it, so the beam may have left the main lobe.
    weak: {
      tags: ['tracking', 'onDemand', 'weak'],
      on: { DISPLACED: 'hindered', STRONG: 'onTarget' },
    },
    // It still has the beacon, but a limit or lost feedback keeps the beam from the demand.
    hindered: { tags: 'slewing', on: { ARRIVED: 'onTarget' } },
  },
});

const coasting = createStateConfig({
  tags: ['closedLoop', 'coasting'],
  initial: 'listening',
  always: [
    { guard: and(['overdue', 'predicts']), target: 'fallenBack' },
    { guard: 'overdue', target: 'fallenBack.resting' },
  ],
  on: { LOCKED: 'locked', SEEK: 'acquiring' },
  states: {
    listening: { tags: 'mayRelock', after: { searchPause: 'due' } },
    // What is heard now is the sidelobe that the search has just rejected.
    ignoring: { after: { coastTime: 'listeningAgain' } },
    listeningAgain: { tags: 'mayRelock', after: { restOfSearchPause: 'due' } },
    due: { tags: ['mayRelock', 'searchDue'] },
  },
});

const fallenBack = createStateConfig({
  entry: ['raiseFallBack', 'announceFallBack'],
  exit: 'forgetLoss',
  initial: 'predicting',
  states: {
    resting: { tags: ['mode:manual', 'idle'], entry: 'halt' },
    predicting: {
      tags: ['mode:program', 'listening'],
      type: 'parallel',
      states: {
        beam: openLoop,
        // A level that has been there all along is no beacon: it must go before it can return.
        level: {
          initial: 'audible',
          states: {
            audible: { tags: 'heard', on: { UNHEARD: 'silent' } },
            silent: {
              on: { HEARD: { target: '#approach', actions: ['raiseReturn', 'announceReturn'] } },
            },
          },
        },
      },
    },
  },
});

const auto = createStateConfig({
  initial: 'slewing',
  exit: 'forgetLoss',
  on: {
    SET: { target: '.waiting', actions: 'forgetLoss' },
    SETTING: { target: '.waiting.setting', actions: 'forgetLoss' },
    START_OVER: { target: '.slewing', actions: 'forgetLoss' },
  },
  states: {
    waiting: {
      initial: 'down',
      on: { RISEN: 'slewing' },
      states: {
        down: { tags: 'waiting' },
        // Refraction keeps the target in sight for a little after its pass has ended.
        setting: { ...openLoop, tags: 'setting' },
      },
    },
    slewing: {
      id: 'approach',
      tags: ['closedLoop', 'slewing'],
      on: { SEEK: 'acquiring', INTERRUPTED: 'coasting.due' },
    },
    acquiring: {
      tags: ['closedLoop', 'acquiring'],
      initial: 'searching',
      on: { LOCKED: 'locked' },
      states: {
        // The dish stays where a restart found it, and the level shows whether that is the lobe.
        confirming: {
          tags: 'confirming',
          on: { INTERRUPTED: '#approach' },
          after: { confirmTime: '#approach' },
        },
        searching: {
          on: {
            INTERRUPTED: '#coasting.due',
            SEARCH_FAILED: [
              {
                guard: 'metSidelobes',
                target: '#coasting.ignoring',
                actions: ['noteLoss', 'countSearch'],
              },
              { target: '#coasting', actions: ['noteLoss', 'countSearch'] },
            ],
          },
        },
      },
    },
    locked,
    coasting: { ...coasting, id: 'coasting' },
    fallenBack,
  },
});

/** What the antenna is doing. The work of each tick is done outside, and reports only changes. */
export const motion = createStateConfig({
  initial: 'manual',
  on: {
    STOP: { target: '.manual', actions: ['takeOrder', 'halt'] },
    POINT: { target: '.manual.moving', actions: 'takeOrder' },
    JOG: { target: '.manual.jogging', actions: 'takeOrder' },
    STOW: { target: '.stow', actions: 'takeOrder' },
    FOLLOW: { target: '.program', actions: 'takeOrder' },
    TRACK: [
      { guard: 'isProgram', target: '.program', actions: 'takeOrder' },
      { guard: 'resumes', target: '.auto.acquiring.confirming', actions: 'takeOrder' },
      { target: '.auto', actions: 'takeOrder' },
    ],
    FAULT: { target: '.fault', actions: ['takeOrder', 'noteFault'] },
  },
  states: {
    manual,
    stow,
    program,
    auto,
    fault: {
      tags: ['mode:manual', 'fault'],
      on: {
        RESET: { target: 'manual', actions: 'noteFault' },
        STOP: { actions: 'halt' },
        POINT: {},
        JOG: {},
        STOW: {},
        FOLLOW: {},
        TRACK: {},
        FAULT: {},
      },
    },
  },
});
