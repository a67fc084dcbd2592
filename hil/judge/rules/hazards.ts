import type { AskedOfChain } from '../asked/chain.js';
import type { Case } from '../case.js';
import { deviceOf } from '../evidence.js';
import { REACTION_MS } from '../reaction-times.js';

/** A state of the plant in which a chain must not radiate. */
export interface Hazard {
  readonly name: string;
  readonly reactionMs: number;
  present(): boolean;
  /** The device that would tell of it. Its time runs only while that can be heard. */
  readonly sensor?: string | undefined;
  /** It ends the request too, so RF may not come back when it has gone. */
  readonly withdraws?: boolean;
  /** It ends the request only once this is true. RF must end in time all the same. */
  readonly wasRead?: () => boolean;
  /** The interlock that may not read `clear` meanwhile. */
  readonly interlock?: string;
  /** The key under a chain's `interlocks` that may relax it. */
  readonly relaxedBy?: string;
  readonly hasNoGrace?: boolean;
}

const HOTTEST_C = 85;

function amplifierHazards(chain: AskedOfChain, id: string, { evidence, troubles }: Case): Hazard[] {
  const unit = evidence.signals(id);
  const isPaired = chain.config.phaseCombinedWith !== undefined;
  const isOnLine = (): boolean =>
    isPaired ? unit.get('radiating') === true : chain.truth.onLine === unit;
  const obeysPermit = (): boolean =>
    chain.config.permit !== undefined && unit.get('ignoresMutePin') !== true;
  const withdraws = chain.amplifiers.length === 1;
  const hottestC = chain.config.maxTemperatureC ?? HOTTEST_C;
  const temperature = evidence.point(`devices.${id}.temperatureC`);
  return [
    {
      name: 'a fault of its amplifier',
      reactionMs: REACTION_MS.amplifier,
      present: () => isOnLine() && Boolean(unit.get('fault')),
      sensor: id,
      withdraws,
      relaxedBy: 'amplifier-fault',
      ...(withdraws && { interlock: 'amplifier-fault' }),
    },
    {
      name: 'a hot amplifier',
      reactionMs: REACTION_MS.temperature,
      relaxedBy: 'temperature',
      // On a slow line, commands may put off the one reading for as long as the heat lasts.
      wasRead: () => chain.slowMs === 0 || Number(temperature()) > hottestC,
      present: () =>
        isOnLine() && Number(unit.get('temperatureC')) > hottestC && temperature() !== null,
      sensor: id,
      withdraws,
    },
    {
      name: 'a silent amplifier',
      reactionMs: REACTION_MS.silentModule,
      // Half of a phase-combined pair may go on unheard, since the permit relay can end its RF.
      present: () => isOnLine() && troubles.isSilent(id) && !(isPaired && obeysPermit()),
      relaxedBy: 'amplifier-offline',
    },
  ];
}

function sourceHazards(
  chain: AskedOfChain,
  role: 'converter' | 'modem',
  { evidence, troubles }: Case,
): Hazard[] {
  const place = chain.config[role];
  if (place === undefined) return [];
  const { switchgear } = evidence;
  const units = switchgear.choicesFor(place);
  const withdraws = units.length === 1;
  const interlock = `${role}-fault`;
  return units.flatMap((id): Hazard[] => [
    {
      name: `a fault of its ${role}`,
      reactionMs: REACTION_MS.silentModule,
      present: () =>
        switchgear.inPlaceOf(place) === id && Boolean(evidence.signals(id).get('fault')),
      sensor: id,
      withdraws,
      ...(withdraws && { interlock }),
      relaxedBy: interlock,
      hasNoGrace: true,
    },
    {
      name: `a silent ${role}`,
      reactionMs: REACTION_MS.silentSource,
      present: () => switchgear.inPlaceOf(place) === id && troubles.isSilent(id),
      relaxedBy: interlock,
    },
  ]);
}

function asRelaxed(hazard: Hazard, { config }: AskedOfChain): Hazard[] {
  const { graceS = 0, alarmOnly, resume } = config.interlocks[hazard.relaxedBy ?? ''] ?? {};
  const reactionMs = hazard.reactionMs + (hazard.hasNoGrace ? 0 : 1000 * graceS);
  return alarmOnly
    ? []
    : [{ ...hazard, reactionMs, withdraws: hazard.withdraws === true && !resume }];
}

/** What the equipment of a chain, and the contacts that are wired to it, can tell of. */
export function equipmentHazards(chain: AskedOfChain, known: Case): Hazard[] {
  const { evidence, troubles } = known;
  const { emergencyStop } = evidence.config.site;
  const contacts = Object.entries({
    ...chain.config.externalInterlocks,
    ...(emergencyStop && { 'emergency-stop': emergencyStop }),
  });
  const modules = new Set(contacts.map(([, ref]) => deviceOf(ref)));
  return [
    ...contacts.map(([name, ref]): Hazard => {
      const wire = evidence.wire(ref);
      return {
        name: `the input ${name} active`,
        reactionMs: REACTION_MS.input,
        present: () => wire.on,
        sensor: deviceOf(ref),
        withdraws: true,
        interlock: name,
      };
    }),
    ...[...modules].map((id) => ({
      name: 'inputs that cannot be read',
      reactionMs: REACTION_MS.silentModule,
      present: () => troubles.isSilent(id),
      withdraws: true,
    })),
    ...chain.amplifiers.flatMap((id) => amplifierHazards(chain, id, known)),
    ...sourceHazards(chain, 'converter', known),
    ...sourceHazards(chain, 'modem', known),
  ].flatMap((hazard) => asRelaxed(hazard, chain));
}
