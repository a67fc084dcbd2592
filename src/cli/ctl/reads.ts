import type { Command } from 'commander';
import type { PointsResponse, Snapshot } from '../../api/types.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { quote } from '../../core/text.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';
import { formatValue, renderAlarms, renderSnapshot, wantsColour } from '../client/render.js';
import { parsePairs } from '../client/words.js';

export function addReads(ctl: Command, session: CtlSession): void {
  const state = async (): Promise<Snapshot> => (await session.daemon()).get<Snapshot>('state');

  ctl
    .command('state')
    .alias('status')
    .description('show the station')
    .action(async () =>
      session.show(await state(), (now) => renderSnapshot(now, { colour: wantsColour() })),
    );

  ctl
    .command('watch')
    .description('show the station live; with --json, a line of state each second')
    .action(async () => {
      const { watch } = await import('../client/watch.js');
      await watch(await session.daemon(), systemClock, session.json);
    });

  ctl
    .command('alarms')
    .description('list the alarms')
    .action(async () =>
      session.show((await state()).alarms, (alarms) =>
        renderAlarms(alarms, { colour: wantsColour() }),
      ),
    );

  ctl
    .command('points [prefix]')
    .description('list every point, or those under a name such as devices.hpa')
    .action(async (prefix: string = '') => {
      const answer = await (await session.daemon()).get<PointsResponse>('points', { prefix });
      if (answer.points.length === 0) {
        throw new BoresightError(
          'not-found',
          `no point begins with ${quote(prefix)}; give none to see all`,
        );
      }
      session.show(answer, ({ points }) =>
        formatTable(
          points.map(({ name, value, unit, quality, settable, reserved }) => [
            name,
            reserved ? 'reserved' : settable ? 'settable' : '',
            quality === 'good' ? `${formatValue(value)} ${unit ?? ''}` : `(${quality})`,
          ]),
        ),
      );
    });

  ctl
    .command('get <query> [key=value...]')
    .description('ask any query of the API; "ctl commands" lists them')
    .action(async (name: string, words: string[]) => {
      const answer = await (await session.daemon()).get(name, parsePairs(words));
      session.show(answer, () => JSON.stringify(answer, null, 2));
    });
}
