// From the config keys of a chain to its equipment and the user's own interlocks.
import type { Clock } from '../../core/clock.js';
import { InputError } from '../../core/validate.js';
import type { Wiring } from '../../station/wiring/wiring.js';
import type { Antenna } from '../context.js';
import { wireSwitch } from '../redundancy/redundant-pair.js';
import type { ChainConfig } from './config.js';
import type { Interlock } from './interlocks.js';
import { Lineup } from './lineup.js';
import { wirePermit } from './permit.js';
import { verdictOf } from './verdict.js';

/** An older config may have an interlock of its own by one of these names, and keeps the name. */
const SHARED_NAMES = [
  'no-aim',
  'horizon-mask',
  'polarisation',
  'pointing-doubted',
  'converter-muted',
];

export function buildLineup(
  config: ChainConfig,
  antenna: Antenna,
  wiring: Wiring,
  clock: Clock,
  report: (event: string, message: string) => void,
): Lineup {
  const { standby, converter, permit, reflectedPower } = config;
  if (!standby !== !config.switch) {
    throw InputError.at(wiring.path, 'a 1:1 pair needs both standby and switch');
  }
  return new Lineup({
    clock,
    config,
    report,
    main: wiring.device(config.amplifier, 'amplifier', 'amplifier'),
    standby: standby ? wiring.device(standby, 'amplifier', 'standby') : undefined,
    switchWiring: config.switch && wireSwitch(config.switch, wiring),
    converter: converter ? wiring.device(converter, 'converter', 'converter') : undefined,
    permit: permit && wirePermit(permit, wiring, clock),
    reflected: reflectedPower && {
      gauge: wiring.gauge(reflectedPower.input, 'reflectedPower', 'input'),
      maxDbm: reflectedPower.maxDbm,
    },
    frozenBy: () =>
      antenna.heldBy === 'emergency-stop' || antenna.heldBy === 'lock-out'
        ? `${antenna.id} is under ${antenna.heldBy}`
        : null,
  });
}

export function withExternal(
  builtIn: Interlock[],
  config: ChainConfig,
  wiring: Wiring,
): Interlock[] {
  const own = Object.entries(config.externalInterlocks).map(([name, ref]): Interlock => {
    if (!SHARED_NAMES.includes(name) && builtIn.some((other) => other.name === name)) {
      const path = [...wiring.path, 'externalInterlocks', name];
      throw InputError.at(path, 'a built-in interlock has this name; choose another');
    }
    const contact = wiring.contact(ref, 'externalInterlocks', name);
    return { name, reason: 'its input is active', check: () => verdictOf(contact.value) };
  });
  const renamed = builtIn.map((interlock) =>
    Object.hasOwn(config.externalInterlocks, interlock.name)
      ? { ...interlock, name: `built-in-${interlock.name}` }
      : interlock,
  );
  return [...renamed, ...own];
}
