import type { Command } from 'commander';
import type { CtlSession } from './session.js';

export function addExports(ctl: Command, session: CtlSession): void {
  const show = async (query: string, parameters: Record<string, string>): Promise<void> => {
    const file = await (await session.daemon()).get<{ text: string }>(query, parameters);
    session.show(file, ({ text }) => text.trimEnd());
  };

  ctl
    .command('oem <antenna>')
    .description('print the orbit that an antenna has learnt, as a CCSDS OEM')
    .option('--days <count>', 'how far ahead it runs', '7')
    .option('--without-biases', "take the mount's fitted biases out, for use on another antenna")
    .action((antenna: string, options: { days: string; withoutBiases?: boolean }) =>
      show('learnt-orbit', { antenna, days: options.days, asSeen: String(!options.withoutBiases) }),
    );

  ctl
    .command('tdm <antenna>')
    .description('print the angles at which an antenna has found its target, as a CCSDS TDM')
    .action((antenna: string) => show('measured-angles', { antenna }));
}
