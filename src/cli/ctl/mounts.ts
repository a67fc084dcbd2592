import type { Command } from 'commander';
import { numberIn } from '../options.js';
import type { CtlSession } from './session.js';

const angle = numberIn(-720, 720);

export function addMounts(ctl: Command, session: CtlSession): void {
  ctl
    .command('point-axes <antenna>')
    .description('go to an angle of each axis, as the rotator counts them')
    .argument('<first>', 'azimuth, X or hour angle, in degrees', angle)
    .argument('[second]', 'elevation, Y or declination, if it is driven', angle)
    .action((antenna: string, firstDeg: number, secondDeg: number | undefined) =>
      session.send({ type: 'point-axes', antenna, firstDeg, secondDeg }),
    );

  ctl
    .command('calibrate-arc <antenna> [target]')
    .description('tell a polar mount that it is peaked on a satellite, or on the one it tracks')
    .action((antenna: string, target: string | undefined) =>
      session.send({ type: 'calibrate-arc', antenna, target }),
    );
}
