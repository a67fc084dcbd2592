import type { SnapshotFrom } from 'xstate';
import { motion } from './motion.js';
import { antennaSetup } from './setup.js';
import { attitude, beacon, heading, mount, target } from './trust.js';

/** The state of one antenna. docs/statecharts.md draws it. */
export const antennaMachine = antennaSetup.createMachine({
  id: 'antenna',
  type: 'parallel',
  context: {
    assignment: null,
    subject: null,
    declaresBeacon: false,
    fault: null,
    targetDoubt: null,
    mountDoubt: null,
    attitudeDoubt: null,
    beaconLost: null,
    failedSearches: 0,
  },
  states: { motion, beacon, target, mount, attitude, heading },
});

export type AntennaSnapshot = SnapshotFrom<typeof antennaMachine>;
