import type { Command } from 'commander';
import { numberIn } from '../options.js';
import type { CtlSession } from './session.js';

export function addPlatform(ctl: Command, session: CtlSession): void {
  ctl
    .command('set-attitude')
    .description('say how a parked vehicle stands')
    .option('--heading-deg <deg>', 'of the bow; without it a search finds it', numberIn(-360, 360))
    .option('--pitch-deg <deg>', 'positive bow up; by default 0', numberIn(-45, 45))
    .option('--roll-deg <deg>', 'positive port up; by default 0', numberIn(-45, 45))
    .action((options: object) => session.send({ type: 'set-attitude', ...options }));

  ctl
    .command('trust-platform')
    .description("believe the platform's sensors as they read now, after a jump or a freeze")
    .action(() => session.send({ type: 'trust-platform' }));
}
