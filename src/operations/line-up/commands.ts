import { z } from 'zod';
import type { Json } from '../../core/values.js';
import type { Context } from '../context.js';
import * as byHand from '../services/by-hand.js'; // deferred
import type { ServiceSet } from '../services/set.js';
import type { LineUpSession } from './session.js';

/** A satellite operator must be able to follow each step, and to call a halt. */
const LARGEST_RISE_DB = 3;

const service = z.string().max(64);

export function registerLineUpCommands({ gate }: Context, set: () => ServiceSet): void {
  const antennaOf = (command: { service: string }): string =>
    set().directory.get(command.service).config.antenna;
  /** Each answers with where the line-up stands. */
  const adjusting = async (
    id: string,
    work: (session: LineUpSession) => Promise<void>,
  ): Promise<Json> => {
    const lineUp = set().lineUpOf(id);
    const { session } = lineUp;
    await work(session);
    lineUp.show();
    return session.view;
  };
  gate.register({
    type: 'line-up-start',
    summary: "Raise one of a service's carriers unmodulated and at low power, to line it up",
    fields: {
      service,
      chain: z.string().max(64).optional().describe('Needed if the service has several carriers'),
      belowDb: z.number().min(0).max(40).default(10).describe("How far under the service's level"),
      reading: z.string().max(256).optional().describe('A point that shows the cross-polar level'),
      manualCw: z.boolean().default(false).describe('The source has been set to CW by hand'),
    },
    says: (command) => `began a line-up of ${command.service}`,
    lasting: true,
    antennaOf,
    run: (command, source) => byHand.startLineUp(set(), command.service, command, source),
  });
  gate.register({
    type: 'line-up-feed',
    summary: 'Nudge the feed in a line-up',
    fields: { service, byDeg: z.number().min(-10).max(10) },
    says: (command) => `nudged the feed by ${command.byDeg}° in the line-up of ${command.service}`,
    antennaOf,
    run: (command, source) =>
      adjusting(command.service, (session) => session.nudge(command.byDeg, source)),
  });
  gate.register({
    type: 'line-up-report',
    summary: 'Note the cross-polar isolation that the satellite operator reports',
    fields: { service, isolationDb: z.number().min(0).max(80) },
    says: (command) =>
      `noted ${command.isolationDb} dB of isolation in the line-up of ${command.service}`,
    antennaOf,
    run: (command) => adjusting(command.service, (session) => session.report(command.isolationDb)),
  });
  gate.register({
    type: 'line-up-power',
    summary: 'Raise or lower the power by one step in a line-up',
    fields: { service, byDb: z.number().min(-40).max(LARGEST_RISE_DB) },
    says: (command) =>
      `changed the power by ${command.byDb} dB in the line-up of ${command.service}`,
    antennaOf,
    run: (command, source) =>
      adjusting(command.service, (session) => session.changePower(command.byDb, source)),
  });
  gate.register({
    type: 'line-up-next',
    summary: 'Go on to the next step of a line-up; after the last, store its result in the service',
    fields: {
      service,
      stayOn: z
        .boolean()
        .default(false)
        .describe('After the last step, start the service and do not mute'),
    },
    says: (command) => `took the next step in the line-up of ${command.service}`,
    lasting: true,
    antennaOf,
    run: (command, source) => byHand.continueLineUp(set(), command.service, command.stayOn, source),
  });
}
