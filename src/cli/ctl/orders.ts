import { type Command, InvalidArgumentError } from 'commander';
import type { PointsResponse, Snapshot, StationState } from '../../api/types.js';
import { BoresightError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { numberIn } from '../options.js';
import type { CtlSession } from './session.js';
import { parseValue } from '../client/words.js';

const angle = numberIn(-720, 720);

function onOrOff(word: string): boolean {
  const value = parseValue(word, 'boolean');
  if (typeof value !== 'boolean') throw new InvalidArgumentError('Give on or off.');
  return value;
}

/** Sends all at once, so that one refusal holds up none of the others. */
async function sendForEach(
  session: CtlSession,
  commandsFor: (state: Snapshot) => object[],
): Promise<void> {
  const daemon = await session.daemon();
  const commands = commandsFor(await daemon.get<Snapshot>('state'));
  const results = await Promise.all(commands.map((command) => daemon.command(command)));
  const worst = results.find(({ ok }) => !ok) ?? results.find((result) => 'warning' in result);
  session.report(worst ?? { ok: true });
}

function addMotion(ctl: Command, session: CtlSession): void {
  ctl
    .command('point <antenna>')
    .description('go to a direction')
    .argument('<az>', 'azimuth in degrees', angle)
    .argument('<el>', 'elevation in degrees', angle)
    .action((antenna: string, azDeg: number, elDeg: number) =>
      session.send({ type: 'point', antenna, azDeg, elDeg }),
    );

  ctl
    .command('track <antenna> <target> [mode]')
    .description('track a target, in program mode unless another is named')
    .option('--mode <mode>', 'program, step, conical, monopulse, intelligent, …')
    .action(
      (antenna: string, target: string, mode: string | undefined, options: { mode?: string }) =>
        session.send({ type: 'track', antenna, target, mode: options.mode ?? mode }),
    );

  ctl
    .command('jog <antenna>')
    .description('run the axes for a moment')
    .argument('<az-rate>', 'degrees a second', angle)
    .argument('<el-rate>', 'degrees a second', angle)
    .option('--duration-ms <ms>', 'for how long; 500 by default', numberIn(1, 60_000))
    .action((antenna: string, azRateDegS: number, elRateDegS: number, options: object) =>
      session.send({ type: 'jog', antenna, azRateDegS, elRateDegS, ...options }),
    );

  ctl
    .command('stop [antenna]')
    .description('stop an antenna, or all of them')
    .action((antenna?: string) =>
      antenna === undefined
        ? sendForEach(session, ({ antennas }) =>
            Object.keys(antennas).map((id) => ({ type: 'stop', antenna: id })),
          )
        : session.send({ type: 'stop', antenna }),
    );

  ctl
    .command('emergency-stop [antenna]')
    .description('halt and mute an antenna, or all of them, until reset')
    .action((antenna?: string) => session.send({ type: 'emergency-stop', antenna }));

  ctl
    .command('stow <antenna>')
    .description('go to the stow position')
    .action((antenna: string) => session.send({ type: 'stow', antenna }));

  ctl
    .command('unwind <antenna>')
    .description("mute, turn a ship's antenna a whole turn back, and go on")
    .action((antenna: string) => session.send({ type: 'unwind', antenna }));
}

function addEquipment(ctl: Command, session: CtlSession): void {
  ctl
    .command('transmit <chain>')
    .description('ask for a carrier, or mute')
    .argument('<on|off>', 'off mutes', onOrOff)
    .option('--vouch', 'also vouch for the pointing, as "ctl vouch" does')
    .action((chain: string, on: boolean, options: object) =>
      session.send({ type: 'transmit', chain, on, ...options }),
    );

  ctl
    .command('set <device> <point> <value>')
    .description("change a device's setting")
    .action(async (device: string, point: string, word: string) => {
      const prefix = `devices.${device}.${point}`;
      const { points } = await (await session.daemon()).get<PointsResponse>('points', { prefix });
      const value = parseValue(word, points.find(({ name }) => name === prefix)?.type);
      await session.send({ type: 'set', device, point, value });
    });

  ctl
    .command('reset <id>')
    .description('clear a latched fault of an antenna or a chain')
    .option('--chain', 'the chain, where an antenna has the same id')
    .action(async (id: string, options: { chain?: boolean }) => {
      const { antennas, chains } = await (await session.daemon()).get<Snapshot>('state');
      const isChain = options.chain ?? (id in chains && !(id in antennas));
      await session.send({ type: 'reset', [isChain ? 'chain' : 'antenna']: id });
    });

  ctl
    .command('acknowledge <alarm>')
    .alias('ack')
    .description('acknowledge an alarm, or "all"')
    .option('--comment <text>', 'for the shift log')
    .action((alarm: string, options: object) =>
      alarm === 'all'
        ? sendForEach(session, ({ alarms }) =>
            alarms
              .filter((a) => !a.acknowledged)
              .map(({ id }) => ({ type: 'acknowledge', alarm: id, ...options })),
          )
        : session.send({ type: 'acknowledge', alarm, ...options }),
    );
}

function addControl(ctl: Command, session: CtlSession): void {
  ctl
    .command('take-control <antenna>')
    .description('become the only one whom an antenna obeys')
    .option('--force', 'take it from another')
    .action((antenna: string, options: object) =>
      session.send({ type: 'take-control', antenna, ...options }),
    );

  ctl
    .command('release-control <antenna>')
    .description('let an antenna obey anyone again')
    .action((antenna: string) => session.send({ type: 'release-control', antenna }));

  ctl
    .command('lock-out <antenna>')
    .description('lock an antenna out for maintenance, or lift the lock-out')
    .argument('<on|off>', 'off lifts it', onOrOff)
    .option('--reason <text>', 'shown to whoever is refused')
    .action((antenna: string, on: boolean, options: object) =>
      session.send({ type: 'lock-out', antenna, on, ...options }),
    );
}

async function lostOrderOf(session: CtlSession, id: string): Promise<unknown> {
  const { antennas } = await (await session.daemon()).get<StationState>('state');
  if (!Object.hasOwn(antennas, id)) {
    const remedy = suggest(id, Object.keys(antennas));
    throw new BoresightError('not-found', `there is no antenna ${quote(id)}; ${remedy}`);
  }
  const lost = antennas[id]?.lostOrder;
  if (!lost) throw new BoresightError('refused', `${id} has lost no order`);
  return lost.command;
}

function addRecovery(ctl: Command, session: CtlSession): void {
  ctl
    .command('resume <antenna>')
    .description('give again the order that an antenna lost, as by an emergency stop')
    .action(async (id: string) => session.send(await lostOrderOf(session, id)));

  ctl
    .command('resume-elements <target>')
    .description("ask a target's URL again, after its server answered with an error")
    .action((target: string) => session.send({ type: 'resume-elements', target }));

  ctl
    .command('vouch <antenna>')
    .description('state that a doubted pointing is right; it may then radiate, and this is logged')
    .action((antenna: string) => session.send({ type: 'vouch', antenna }));
}

export function addOrders(ctl: Command, session: CtlSession): void {
  addMotion(ctl, session);
  addEquipment(ctl, session);
  addControl(ctl, session);
  addRecovery(ctl, session);
}
