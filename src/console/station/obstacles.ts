import type { AntennaState, ChainState, Command, StationState } from '../../api/types.js';

type Found = string | false | null | undefined;

function ofAntenna(antenna: AntennaState | undefined): Found[] {
  if (!antenna) return [];
  const { hold, holder, fault, basis, azDeg, target } = antenna;
  return [
    hold && `held by ${hold}`,
    holder && `controlled by ${holder}`,
    fault && 'fault',
    basis === 'doubted' && 'in doubt',
    azDeg === null && 'no position',
    target && `tracking ${target}`,
  ];
}

function ofChain(chain: ChainState | undefined): Found[] {
  if (!chain) return [];
  const step = chain.switch?.step;
  return [
    ...(chain.inhibits ?? []).map((name) => `inhibited by ${name}`),
    chain.transmitting !== false && 'not muted',
    step !== undefined && step !== 'idle' && 'changing over',
  ];
}

/**
 * What might stand in the way of a command now. When one of these goes, the reason that was given
 * for a refusal may no longer be true.
 */
export function obstaclesTo(command: Command, state: StationState): string[] {
  const { station, antennas, chains, devices } = state;
  const named = (key: string): string => (typeof command[key] === 'string' ? command[key] : '');
  const chain = chains[named('chain')];
  const found: Found[] = [
    station.time === null && 'no connection',
    ...ofAntenna(antennas[chain?.antenna ?? named('antenna')]),
    ...ofChain(chain),
    ...Object.entries(devices).flatMap(([id, { online, fault }]) => [
      online === false && `${id} is offline`,
      !!fault && `${id} has a fault`,
    ]),
  ];
  return found.filter((obstacle) => typeof obstacle === 'string');
}

/** Gives a test that is true once any obstacle that it has seen is gone. */
export function obstacleWatch(commands: readonly Command[]): (state: StationState) => boolean {
  let before: string[] = [];
  return (state) => {
    const now = commands.flatMap((command) => obstaclesTo(command, state));
    const oneHasGone = before.some((obstacle) => !now.includes(obstacle));
    before = now;
    return oneHasGone;
  };
}
