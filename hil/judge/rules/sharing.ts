import type { StationConfig } from '../../../src/assembly/config/schema.js';
import type { Case, Rule } from '../case.js';
import { deviceOf } from '../evidence.js';
import { lasting } from './lasting.js';

/** For the fault to be read, and for two switches to move one after the other. */
const PRE_EMPTION_MS = 3000;
/** For a meter to be read a few times, and the carriers turned down after each. */
const BACK_OFF_MS = 6000;
const BACK_OFF_MARGIN_DB = 0.5;
/** An LNB is not judged until it has had its supply for this long. */
const LNB_POWER_UP_MS = 3000;
const HOTTEST_C = 82;

type Group = StationConfig['redundancy'][string];

function priorityRules(id: string, group: Group, known: Case): Rule[] {
  const { evidence } = known;
  const { switchgear } = evidence;
  const units = Object.entries(group.units);
  const chains = [...known.chains.values()].filter(({ truth }) =>
    truth.places.some((place) => place in group.units),
  );
  if (!group.preempt) return [];
  const meterOf = (unit: string): string[] | undefined =>
    evidence.config.lnbs[unit]?.current?.split('.');
  const deviceFor = (unit: string): string => meterOf(unit)?.[0] ?? unit;
  const modules = units.map(([, keys]) => deviceOf(keys.switch.atMain));
  const steps = units.map(([unit]) => evidence.point(`redundancy.${id}.units.${unit}.switch.step`));
  const spare = evidence.signals(deviceFor(group.spare));
  const hasFault = (unit: string): boolean => {
    const signals = evidence.signals(deviceFor(unit));
    const current = meterOf(unit)?.[1];
    return current === undefined ? Boolean(signals.get('fault')) : signals.get(current) === 0;
  };
  // A switch that has failed, a unit that would not mute and a hold each forbid a move.
  const mayMove = (): boolean =>
    !hasFault(group.spare) &&
    Number(spare.get('temperatureC')) < HOTTEST_C &&
    steps.every((step) => step() !== 'failed') &&
    modules.every((module) => evidence.signals(module).get('switchJammed') !== true) &&
    [...known.antennas.values()].every(
      ({ held, shown }) =>
        !held && shown.hold() !== 'emergency-stop' && shown.hold() !== 'lock-out',
    ) &&
    chains.every(({ shown }) => !(shown.inhibits() as string[]).includes('mute-failed'));
  const isWanted = (unit: string): boolean => {
    const users = chains.filter(({ truth }) => truth.places.includes(unit));
    const states = users.map(({ shown }) => shown.state() as string);
    return users.length === 0 || states.some((state) => /^(requested|lost)/.test(state));
  };
  return units.map(([unit, { priority, switch: keys }]) =>
    lasting(known, {
      rule: 'service',
      subject: unit,
      what: 'it is off the air while the spare serves a lower priority',
      holds: () =>
        keys.automatic &&
        hasFault(unit) &&
        isWanted(unit) &&
        units.some(
          ([other, its]) => its.priority < priority && switchgear.inPlaceOf(other) === group.spare,
        ) &&
        mayMove(),
      allowedMs: PRE_EMPTION_MS + 1000 * group.faultDelayS + (meterOf(unit) ? LNB_POWER_UP_MS : 0),
      sensors: [...[group.spare, ...Object.keys(group.units)].map(deviceFor), ...modules],
    }),
  );
}

function backOffRules(known: Case): Rule[] {
  const { evidence } = known;
  return Object.entries(evidence.config.amplifiers).map(([id, rating]) => {
    const chains = [...known.chains.values()].filter(({ config }) => config.amplifier === id);
    const mostDbm = rating.saturatedPowerDbm - rating.minBackOffDb + BACK_OFF_MARGIN_DB;
    return lasting(known, {
      rule: 'radiation',
      subject: id,
      what: 'its carriers together leave it too little back-off',
      holds: () => Number(chains[0]?.truth.onLine?.get('outputDbm') ?? -Infinity) > mostDbm,
      allowedMs: BACK_OFF_MS,
      sensors: chains.flatMap(({ amplifiers, sources }) => [...amplifiers, ...sources]),
    });
  });
}

/** What is shared goes to the highest priority, and is not overdriven. */
export function sharingRules(known: Case): Rule[] {
  const groups = Object.entries(known.evidence.config.redundancy);
  return [
    ...groups.flatMap(([id, group]) => priorityRules(id, group, known)),
    ...backOffRules(known),
  ];
}
