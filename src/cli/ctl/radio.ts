import type { Command } from 'commander';
import type { TransponderView } from '../../api/types.js';
import { integerIn } from '../options.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';

const hertz = integerIn(-1e9, 1e9);
const inMHz = (hz: number | null): string => (hz === null ? '' : (hz / 1e6).toFixed(4));

const HEADING = [
  '',
  'name',
  'down MHz',
  'up MHz',
  'width kHz',
  'mode',
  'tone Hz',
  'trims Hz',
  'id',
];

const rowOf = (transponder: TransponderView): string[] => [
  transponder.chosen ? '*' : '',
  transponder.name,
  inMHz(transponder.downlinkHz),
  inMHz(transponder.uplinkHz),
  `${transponder.widthHz / 1000 || ''}${transponder.inverting ? ', inverting' : ''}`,
  transponder.mode ?? '',
  String(transponder.toneHz ?? ''),
  `${transponder.downlinkTrimHz}, ${transponder.uplinkTrimHz}`,
  transponder.id,
];

export function addRadio(ctl: Command, session: CtlSession): void {
  ctl
    .command('transponders <target>')
    .description("list a target's transponders; * marks the one that is chosen")
    .action(async (target: string) => {
      const daemon = await session.daemon();
      session.show(await daemon.get<TransponderView[]>('transponders', { target }), (all) =>
        all.length > 0 ? formatTable([HEADING, ...all.map(rowOf)]) : `${target} has none.`,
      );
    });

  ctl
    .command('tune-radio <antenna> [transponder]')
    .description('choose a transponder, a place in its passband, or its trim')
    .option('--target <id>', 'by default the one that is tracked')
    .option('--offset-hz <hz>', "from the centre of the downlink's passband", hertz)
    .option('--downlink-trim-hz <hz>', 'added to the receive frequency, and stored', hertz)
    .option('--uplink-trim-hz <hz>', 'added to the transmit frequency, and stored', hertz)
    .action((antenna: string, transponder: string | undefined, options: object) =>
      session.send({ type: 'tune-radio', antenna, transponder, ...options }),
    );
}
