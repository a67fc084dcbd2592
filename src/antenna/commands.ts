import { z } from 'zod';
import { describeDirection } from '../core/angles.js';
import { BoresightError } from '../core/errors.js';
import { isPerson } from '../station/gate/sources.js';
import { targetRefSchema } from '../targets/interface.js';
import { TRACKING_MODES } from '../tracking/types.js';
import type { Directory, Gate, ResetHandler } from '../station/types.js';
import type { Context } from './context.js';
import type { StationAntenna } from './antenna.js';

/** What `reset` needs of the transmit chains. */
export interface Chains {
  reset: ResetHandler;
  antennaOf?: ((id: string) => string) | undefined;
}

const LONGEST_JOG_MS = 2000;

const antenna = z.string().max(64);
const angles = { antenna, azDeg: z.number(), elDeg: z.number() };
const rate = z.number().min(-100).max(100).default(0);

export function registerMotionCommands(
  { gate, clock, targets }: Context,
  antennas: Directory<StationAntenna>,
): void {
  for (const [type, summary] of [
    ['point', 'Go to a direction and stay there'],
    ['follow', 'One of a stream of positions from another tracking program'],
  ] as const) {
    gate.register({
      type,
      summary,
      fields: angles,
      says: ({ antenna: id, azDeg, elDeg }) =>
        `${type === 'point' ? 'pointed' : 'steered'} ${id} to ${describeDirection({ azDeg, elDeg })}`,
      streamed: type === 'follow',
      run({ antenna: id, azDeg, elDeg }, source) {
        const dish = antennas.get(id);
        const order = dish.directions[type]({ azDeg, elDeg });
        return dish.orders.command(order, source, { type, antenna: id, azDeg, elDeg });
      },
    });
  }
  const axisNames = (id: string): string[] => {
    if (!antennas.has(id)) return ['the first axis', 'the second axis'];
    const { az, el } = antennas.get(id).mount.geometry;
    return [az.name, el.name];
  };
  gate.register({
    type: 'point-axes',
    summary: 'Go to an angle of each axis, as the rotator counts them, and stay there',
    fields: {
      antenna,
      firstDeg: z.number().describe('Azimuth, X or hour angle'),
      secondDeg: z.number().optional().describe('Elevation, Y or declination, if it is driven'),
    },
    says({ antenna: id, firstDeg, secondDeg }) {
      const [first, second] = axisNames(id);
      const more = secondDeg === undefined ? '' : `, ${second} ${secondDeg}°`;
      return `sent ${id} to ${first} ${firstDeg}°${more}`;
    },
    run({ antenna: id, firstDeg, secondDeg }, source) {
      const dish = antennas.get(id);
      const angles = { firstDeg, ...(secondDeg !== undefined && { secondDeg }) };
      const order = {
        kind: 'point',
        axes: dish.mount.geometry.counted(Object.values(angles)),
      } as const;
      return dish.orders.command(order, source, { type: 'point-axes', antenna: id, ...angles });
    },
  });
  gate.register({
    type: 'jog',
    summary: 'Run the axes for a moment; repeat it to keep them running',
    says({ antenna: id, azRateDegS, elRateDegS }) {
      const [first, second] = axisNames(id);
      return `jogged ${id} at ${azRateDegS}°/s in ${first} and ${elRateDegS}°/s in ${second}`;
    },
    fields: {
      antenna,
      azRateDegS: rate,
      elRateDegS: rate,
      durationMs: z.number().min(1).max(LONGEST_JOG_MS).default(500),
      begin: z.boolean().default(false).describe('This is the first jog of a press'),
    },
    streamed: true,
    run({ antenna: id, azRateDegS, elRateDegS, durationMs, begin }, source) {
      const dish = antennas.get(id);
      const order = { kind: 'jog', azRateDegS, elRateDegS, durationMs } as const;
      const admitted = dish.orders.jogs.admits(order, begin, source, clock.monotonicMs());
      return admitted ? dish.orders.command(order, source) : undefined;
    },
  });
  gate.register({
    type: 'stop',
    summary: 'Stop the axes and drop the order',
    says: ({ antenna: id }) => `stopped ${id}`,
    fields: { antenna },
    lasting: true,
    makesSafe: () => true,
    // The schedule stops at the end of a booking, and then the dish has no target.
    run: ({ antenna: id }, source) =>
      antennas
        .get(id)
        .orders.command({ kind: 'stop', keepsAim: source.channel !== 'schedule' }, source),
  });
  gate.register({
    type: 'stow',
    summary: 'Go to the stow position',
    says: ({ antenna: id }) => `sent ${id} to stow`,
    fields: { antenna },
    run: ({ antenna: id }, source) =>
      antennas.get(id).orders.command({ kind: 'stow' }, source, { type: 'stow', antenna: id }),
  });
  gate.register({
    type: 'track',
    summary: 'Track a target',
    says: ({ antenna: id, target, mode }) => `set ${id} to track ${target} in ${mode} mode`,
    fields: {
      antenna,
      target: targetRefSchema,
      mode: z.enum(TRACKING_MODES).default('program'),
    },
    lasting: true,
    run({ antenna: id, target: named, mode }, source) {
      const dish = antennas.get(id);
      const { id: lastingId, target: sky } = targets.get(named);
      // The schedule and the services know their own order by the name that they gave.
      const target = isPerson(source) ? lastingId : named;
      if (sky.motion === 'reported' && mode !== 'program') {
        throw new BoresightError(
          'unsupported',
          `${target} has no orbit to learn; use mode program`,
        );
      }
      const sent = { type: 'track', antenna: id, target, mode };
      return dish.orders.command(dish.orders.trackOrder(target, mode), source, sent);
    },
  });
  gate.register({
    type: 'vouch',
    summary: 'State that the pointing is right, though something speaks against it',
    says: ({ antenna: id }) => `vouched for the pointing of ${id}`,
    fields: { antenna },
    run: (command, source) => antennas.get(command.antenna).vouch(source),
  });
}

export function registerResetCommand(
  gate: Gate,
  antennas: Directory<StationAntenna>,
  chains: Chains,
): void {
  gate.register({
    type: 'reset',
    summary: 'Clear a latched fault or emergency stop of an antenna or a chain',
    says: ({ antenna: id, chain }) => `reset ${[id, chain].filter(Boolean).join(' and ')}`,
    fields: { antenna: antenna.optional(), chain: z.string().max(64).optional() },
    lasting: true,
    antennaOf: ({ antenna: id, chain }) => [id, chain && chains.antennaOf?.(chain)],
    async run(command, source) {
      if (command.antenna === undefined && command.chain === undefined) {
        throw new BoresightError('invalid', 'name the "antenna" or the "chain" to reset');
      }
      if (command.antenna !== undefined) await antennas.get(command.antenna).reset();
      if (command.chain !== undefined) await chains.reset(command.chain, source);
    },
  });
}

export function registerControlCommands(gate: Gate, antennas: Directory<StationAntenna>): void {
  gate.register({
    type: 'lock-out',
    summary: 'Lock an antenna out for maintenance, or lift the lock-out',
    says: ({ antenna: id, on, reason }) =>
      on ? `locked ${id} out${reason ? `: ${reason}` : ''}` : `lifted the lock-out of ${id}`,
    fields: { antenna, on: z.boolean().default(true), reason: z.string().max(200).optional() },
    role: 'engineer',
    lasting: true,
    makesSafe: ({ on }) => on,
    run({ antenna: id, on, reason }, { name }) {
      const words = `Locked out by ${name}${reason ? ` (${reason})` : ''}`;
      antennas.get(id).lockOut(on ? words : null, name);
    },
  });
  gate.register({
    type: 'take-control',
    summary: 'Become the only one whom an antenna obeys; "force" takes it from another',
    says: ({ antenna: id }) => `took control of ${id}`,
    fields: { antenna, force: z.boolean().default(false) },
    antennaOf: ({ antenna: id, force }) => (force ? undefined : id),
    run: (command, { name }) => gate.control.give(antennas.get(command.antenna).id, name),
  });
  gate.register({
    type: 'release-control',
    summary: 'Let an antenna obey anyone again',
    says: ({ antenna: id }) => `released control of ${id}`,
    fields: { antenna },
    run: (command) => gate.control.give(antennas.get(command.antenna).id, null),
  });
}
