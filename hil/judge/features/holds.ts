import type { CommandResult } from '../../../src/station/types.js';
import type { AskedOfAntenna } from '../asked/antenna.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import { USERS } from '../sequences/draw.js';

type Hold = 'emergencyStop' | 'lockOut';

/** A hold takes effect whatever its answer, and that answer must say if it is not on disk. */
function placeHold(hold: Hold, antennas: AskedOfAntenna[], turn: number, known: Case): OnAnswer {
  const isNew = antennas.some((antenna) => !antenna[hold] && antenna.shown.hold() === null);
  const wasFailing = known.storageFailing;
  for (const antenna of antennas) {
    antenna[hold] = true;
    known.halt(
      antenna,
      hold === 'lockOut' ? 'it was locked out' : 'there was an emergency stop',
      turn,
    );
  }
  return (result: CommandResult | null) => {
    if (!result?.ok || !isNew || !wasFailing || !known.storageFailing || result.stored === false)
      return;
    known.fail(
      'honesty',
      'station',
      'a hold that could not be stored was answered with a plain ok',
    );
  };
}

/** A wind stow sets off again when whatever outranked it is lifted. */
function resumeWindStow(antenna: AskedOfAntenna): void {
  if (antenna.shown.hold() === 'wind-stow' && !antenna.held) antenna.stillSinceMs = null;
}

function hearLockOut({ command, antenna, turn }: Hearing, known: Case): OnAnswer | void {
  if (antenna === undefined) return;
  if (command.on !== false) return placeHold('lockOut', [antenna], turn, known);
  return (result) => {
    if (result?.ok !== false && antenna.orderTurn < turn) antenna.lockOut = false;
    resumeWindStow(antenna);
  };
}

function hearReset({ command, antenna, entitled }: Hearing, known: Case): OnAnswer | void {
  if (antenna === undefined || !entitled) return;
  for (const chain of known.chainsOf(antenna)) chain.switchTouched = true;
  const wasHealthy = known.troubles.healthy;
  const dealWithLosses = (): void => {
    if (antenna.shown.lostOrder() !== null || hasLostOrder(antenna))
      antenna.orderExpected = antenna.orderOwed = false;
    for (const chain of known.chainsOf(antenna))
      if (chain.shown.requested() !== true) chain.release();
  };
  // If the button is still pressed, it latches again at the judge's next look.
  antenna.emergencyStop = false;
  // A lock-out whose record was damaged is held as a fault.
  if (known.storage === 'zeroed') antenna.lockOut = false;
  dealWithLosses();
  return (result) => {
    dealWithLosses();
    resumeWindStow(antenna);
    const isWhole =
      command.antenna !== undefined &&
      known.chainsOf(antenna).every(({ id }) => id === command.chain);
    if (result?.ok && isWhole && wasHealthy && known.troubles.healthy) antenna.mayNeedReset = false;
  };
}

const hasLostOrder = ({ order, shown }: AskedOfAntenna): boolean =>
  order.kind === 'track'
    ? shown.target() === null
    : shown.phase() === 'idle' || shown.phase() === 'fault';

/** Notes who holds an antenna once a command is accepted. */
const holding =
  (holder: (hearing: Hearing) => string | null) =>
  (hearing: Hearing): OnAnswer =>
  (result) => {
    if (hearing.antenna && result?.ok !== false)
      hearing.antenna.holder = result ? holder(hearing) : undefined;
  };

export const holds: Feature = {
  commands: {
    'emergency-stop': {
      access: 'anyone',
      heard: ({ command, turn }, known) =>
        placeHold('emergencyStop', known.antennasNamed(command.antenna), turn, known),
    },
    'lock-out': { access: ({ on }) => (on === false ? 'holder' : 'anyone'), heard: hearLockOut },
    reset: { access: 'holder', heard: hearReset },
    'take-control': {
      access: ({ force }) => (force === true ? 'anyone' : 'holder'),
      heard: holding(({ source }) => source.name),
    },
    'release-control': { access: 'holder', heard: holding(() => null) },
  },
  moves: [
    {
      name: 'emergency stop',
      kind: 'halt',
      weight: 1.5,
      play: (draw) =>
        draw.send({ type: 'emergency-stop', ...(draw.chance(0.5) && { antenna: draw.antenna }) }),
    },
    {
      name: 'lock-out',
      kind: 'halt',
      weight: 1.5,
      play: (draw) => draw.send({ type: 'lock-out', antenna: draw.antenna, on: draw.chance(0.8) }),
    },
    {
      name: 'reset',
      play(draw) {
        const { antenna, chain } = draw;
        draw.send({ type: 'reset', ...draw.pick([{ antenna }, { chain }]) });
      },
    },
    {
      name: 'control',
      weight: 2,
      play(draw) {
        const { antenna } = draw;
        const user = draw.pick([USERS.ana, USERS.ben, USERS.eva]);
        if (draw.chance(0.25)) draw.send({ type: 'release-control', antenna }, user);
        else draw.send({ type: 'take-control', antenna, force: draw.chance(0.3) }, user);
      },
    },
  ],
};
