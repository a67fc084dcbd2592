// Everything that is published of an antenna's state, derived from the chart's snapshot.
import type { AntennaState, Basis, ChartView, Mode, Phase, Trust } from '../types.js';
import { PHASES } from '../types.js';
import { antennaMachine, type AntennaSnapshot } from './machine.js';

const UNHEARD = "The receiver has not heard the target's beacon on this aim.";
export const NO_HEADING =
  'The heading is not known. Tracking a beacon in a closed-loop mode will find it.';
const SEEKS_HEADING = 'The heading is not known yet; the antenna is searching all round for it.';

const nameOf = (value: string | object): string =>
  typeof value === 'string' ? value : (Object.keys(value)[0] as string);

function stateOf({ value: { motion } }: AntennaSnapshot): AntennaState {
  const inner = typeof motion === 'string' ? [] : Object.values<string | object>(motion);
  return [motion, ...inner].map(nameOf).join('.') as AntennaState;
}

/** It rests on a direction that someone gave. */
const isAimed = (snapshot: AntennaSnapshot): boolean =>
  snapshot.matches({ motion: { manual: { idle: 'aimed' } } });

function modeOf(snapshot: AntennaSnapshot): Mode {
  const shown = (['manual', 'stow', 'program'] as const).find((m) => snapshot.hasTag(`mode:${m}`));
  return shown ?? snapshot.context.assignment?.mode ?? 'manual';
}

export function fallBackWords({ assignment }: AntennaSnapshot['context']): string {
  const where = assignment?.predicts ? 'program track' : 'manual';
  return `No usable beacon for ${(assignment?.fallBackMs ?? 0) / 1000} s; fell back to ${where}.`;
}

function doubtOf({ value, context }: AntennaSnapshot, state: AntennaState): string | null {
  const known = nameOf(value.target);
  if (value.mount === 'doubted') return context.mountDoubt;
  if (state.startsWith('stow.') || state === 'fault') return null;
  if (value.attitude === 'lost') return context.attitudeDoubt;
  if (value.heading === 'unknown') return state === 'auto.acquiring' ? SEEKS_HEADING : NO_HEADING;
  if (known === 'doubted') return context.targetDoubt;
  return known === 'unheard' ? UNHEARD : null;
}

function basisOf(snapshot: AntennaSnapshot, state: AntennaState): Exclude<Basis, 'doubted'> {
  const { value, context } = snapshot;
  if (state.startsWith('stow.') || state === 'fault') return 'none';
  if (state === 'manual.idle' && !isAimed(snapshot)) return 'none';
  if (context.assignment === null || value.target === 'vouched') return 'operator';
  if (state === 'auto.locked' && !snapshot.hasTag('weak')) return 'beacon';
  return value.target === 'proven' ? 'model' : 'prediction';
}

export function viewOf(snapshot: AntennaSnapshot): ChartView {
  const { context } = snapshot;
  const state = stateOf(snapshot);
  const mode = modeOf(snapshot);
  const doubt = doubtOf(snapshot, state);
  return {
    state,
    mode,
    aimed: isAimed(snapshot),
    phase: PHASES.find((phase) => snapshot.hasTag(phase)) as Phase,
    basis: doubt === null ? basisOf(snapshot, state) : 'doubted',
    doubt,
    targetId: mode === 'manual' ? null : (context.assignment?.targetId ?? null),
    fault: context.fault,
    beaconLost: snapshot.hasTag('closedLoop') ? context.beaconLost : null,
  };
}

/** What must outlive a restart of the chart's doubts, or `null` if there are none. */
export function trustOf(snapshot: AntennaSnapshot): Trust | null {
  const { value, context } = snapshot;
  // A beacon that is being heard again is not silent, so the next start listens afresh.
  const isHearing = snapshot.matches({ target: { unheard: 'hearing' } });
  const known = isHearing ? 'untested' : nameOf(value.target);
  const kept = known === 'doubted' || known === 'unheard' || known === 'vouched';
  const untried = known === 'untested' && context.declaresBeacon;
  if (!kept && !untried && value.mount === 'trusted') return null;
  return {
    ...(untried && { declaresBeacon: true }),
    target: kept ? known : 'untested',
    subject: kept ? context.subject : null,
    targetDoubt: known === 'doubted' ? context.targetDoubt : null,
    mount: value.mount,
    mountDoubt: value.mount === 'trusted' ? null : context.mountDoubt,
  };
}

/** An idle antenna that has the doubts from before a restart. */
export function snapshotWith({ target, mount, ...doubts }: Trust): AntennaSnapshot {
  const declaresBeacon = target === 'unheard' || doubts.declaresBeacon === true;
  const context = {
    ...antennaMachine.config.context,
    ...doubts,
    declaresBeacon,
  } as AntennaSnapshot['context'];
  return antennaMachine.resolveState({ value: { target, mount }, context });
}
