import { switchTrouble } from '../../redundancy/slot-view.js';
import type { AmplifierUnit } from '../amplifier/amplifier-unit.js';
import type { Interlock } from './interlocks.js';
import type { Lineup } from '../lineup.js';
import { type Verdict, verdictOf } from './verdict.js';

function reflectedVerdict({ reflected }: Lineup): Verdict {
  if (reflected === undefined) return 'not-fitted';
  const dbm = reflected.gauge.value;
  return verdictOf(dbm === null ? null : dbm > reflected.maxDbm);
}

function switchVerdict({ covers }: Lineup): Verdict {
  if (covers.length === 0) return 'not-fitted';
  if (covers.some((cover) => switchTrouble(cover) !== null)) return 'tripped';
  return covers.some(({ slot }) => slot.position === null) ? 'unknown' : 'clear';
}

function movingVerdict({ covers, changing }: Lineup): Verdict {
  if (covers.length === 0) return 'not-fitted';
  if (covers.some(({ slot }) => slot.position === null)) return 'masked';
  if (changing) return 'tripped';
  return covers.some(({ slot }) => slot.switch.pulled) ? 'unknown' : 'clear';
}

/** Those of an amplifier concern the one on line, or the one that is being put there. */
export function equipmentInterlocks(lineup: Lineup, silenceIsRelaxed: boolean): Interlock[] {
  // A unit's readings come back one by one, so a silence that is ridden out lasts until all are in.
  const silence = (unit: AmplifierUnit): Verdict => {
    const partly =
      silenceIsRelaxed && [unit.fault, unit.temperature, unit.reference].includes('unknown');
    return unit.offline === 'clear' && partly ? 'unknown' : unit.offline;
  };
  // One that has shut itself down has no carrier left to keep.
  const graceCovers = (): boolean => lineup.serving?.keyer.droppedOut === null;
  const judged = (): AmplifierUnit | null =>
    lineup.amplifier.awaitsChangeover ? null : lineup.serving;
  const ofUnit = (verdict: (unit: AmplifierUnit) => Verdict) => (): Verdict => {
    const serving = judged();
    if (serving === null) return 'masked';
    const found = verdict(serving);
    return found === 'unknown' && silence(serving) !== 'clear' ? 'masked' : found;
  };
  return [
    {
      name: 'mute-failed',
      reason: 'an amplifier did not mute',
      check: () => verdictOf(lineup.unmutable !== null),
    },
    {
      name: 'amplifier-offline',
      reason: 'the amplifier does not answer',
      check: () => {
        const unit = judged();
        return unit ? silence(unit) : 'masked';
      },
    },
    {
      name: 'amplifier-fault',
      reason: 'the amplifier reports a fault',
      graceCovers,
      check: ofUnit((unit) => unit.fault),
    },
    {
      name: 'temperature',
      reason: 'the amplifier is too hot',
      graceCovers,
      check: ofUnit((unit) => unit.temperature),
    },
    {
      name: 'reference-unlocked',
      reason: 'the frequency reference is unlocked',
      graceCovers,
      check: ofUnit((unit) => unit.reference),
    },
    {
      name: 'reflected-power',
      reason: 'too much power is reflected',
      check: () => reflectedVerdict(lineup),
    },
    {
      name: 'warm-up',
      reason: 'the tube is not warm',
      passing: true,
      check: ofUnit(({ tube }) => {
        if (tube === undefined) return 'not-fitted';
        return verdictOf(tube.state === null ? null : !tube.warm && tube.state !== 'fault');
      }),
    },
    {
      name: 'switch-fault',
      reason: 'the waveguide switch is not where it should be',
      check: () => switchVerdict(lineup),
    },
    {
      name: 'switch-moving',
      reason: 'the waveguide switch is being moved',
      passing: true,
      steady: true,
      check: () => movingVerdict(lineup),
    },
    {
      name: 'shared-amplifier',
      reason: 'another carrier of its amplifier cannot be turned off',
      passing: true,
      check: () => (lineup.shared ? verdictOf(lineup.share.blocked) : 'not-fitted'),
    },
    {
      name: 'permit-relay',
      reason: 'the transmit-permit relay is open, though it should be closed',
      check: () => lineup.permit?.verdict ?? 'not-fitted',
    },
  ];
}
