import { Argument, type Command } from 'commander';
import type { StationState } from '../../api/state.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';

type Paths = Pick<StationState, 'chains' | 'downlinks' | 'redundancy' | 'graph'>;

function renderPaths({ chains, downlinks = {}, redundancy = {}, graph }: Paths): string {
  const labelOf = (id: string): string => {
    const label = graph?.nodes?.find((node) => node.id === id)?.label ?? id;
    return graph?.units?.[id] === 'failed' ? `${label} (failed)` : label;
  };
  const paths = [...Object.entries(chains), ...Object.entries(downlinks)].map(([id, { path }]) => [
    id,
    (path ?? []).map(labelOf).join(' > '),
  ]);
  const units = Object.entries(redundancy).flatMap(([id, group]) =>
    Object.entries(group.units).map(
      ([
        unit,
        {
          priority,
          switch: { position, step },
        },
      ]) => [
        labelOf(unit),
        id,
        String(priority),
        labelOf(group.spare ?? ''),
        `${position ?? 'unknown'}${step === 'idle' ? '' : `, ${step}`}`,
      ],
    ),
  );
  if (paths.length === 0) return 'This station has no chain and no downlink.';
  const tables = [formatTable([['signal', 'path'], ...paths])];
  if (units.length > 0)
    tables.push(formatTable([['unit', 'group', 'priority', 'spare', 'switch'], ...units]));
  return tables.join('\n\n');
}

export function addSpareOrders(ctl: Command, session: CtlSession): void {
  ctl
    .command('paths')
    .description('show which units carry each signal, and where the spares are')
    .action(async () => {
      const state = await (await session.daemon()).get<StationState>('state');
      const { chains, downlinks, redundancy, graph } = state;
      session.show({ chains, downlinks, redundancy, graph }, renderPaths);
    });

  ctl
    .command('change-over-unit <unit>')
    .description("put the spare in a unit's place, or the unit back")
    .addArgument(new Argument('<to>', 'standby is the spare').choices(['main', 'standby']))
    .action((unit: string, to: string) => session.send({ type: 'change-over-unit', unit, to }));

  ctl
    .command('reset-spare <group>')
    .description("trust a redundancy group's units again, and clear its switches' faults")
    .action((group: string) => session.send({ type: 'reset-spare', group }));
}
