// What a rule may send. A command that is not listed here is for people alone.
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { InputError } from '../../core/validate.js';

type Keys = Readonly<Record<string, unknown>>;
export type RuleCommand = Keys & { readonly type: string };

const RULE_COMMANDS = [
  'point',
  'track',
  'stow',
  'stop',
  'emergency-stop',
  'transmit',
  'service-start',
  'service-stop',
  'set',
  'set-carrier',
  'power-control',
  'tune-uplink',
  'tune-downlink',
  'change-over',
  'change-over-unit',
  'change-over-lnb',
  'tube-heater',
  'de-ice',
];

const MOVING = ['point', 'track', 'stow', 'service-start'];

/** Nothing remembers who turned these off, so a rule cannot know that it was not a person. */
const UNMUTING: Keys = { carrierOn: true, rfOn: true, muted: false };

export const keysCarrier = ({ type, on }: RuleCommand): boolean =>
  type === 'service-start' || (type === 'transmit' && on === true);

export const movesAntenna = ({ type }: RuleCommand): boolean => MOVING.includes(type);

/** Throws for what no rule may send. `types` are those of all the station's commands. */
export function checkRights(command: RuleCommand, types: readonly string[]): void {
  const { type, vouch, point, value } = command;
  const allowed = RULE_COMMANDS.filter((each) => types.includes(each));
  if (!allowed.includes(type)) {
    const problem = types.includes(type)
      ? `only a person may send ${type}; a rule may send ${allowed.join(', ')}`
      : `there is no command ${quote(type)}; ${suggest(type, allowed)}`;
    throw InputError.at(['type'], problem);
  }
  if (vouch === true) throw InputError.at(['vouch'], 'only a person can vouch; remove this');
  if (type === 'set' && value !== undefined && UNMUTING[String(point)] === value) {
    const problem = `this could undo a person's mute; use transmit on a chain, or start a service`;
    throw InputError.at(['value'], problem);
  }
}
