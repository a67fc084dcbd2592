// From the config keys of a chain to the user's own interlocks.
import { InputError } from '../../core/validate.js';
import type { Wiring } from '../../station/wiring/wiring.js';
import type { ChainConfig } from './config.js';
import type { Interlock } from './interlocks/interlocks.js';
import { verdictOf } from './interlocks/verdict.js';

/** An older config may have an interlock of its own by one of these names, and keeps the name. */
const SHARED_NAMES = [
  'no-aim',
  'horizon-mask',
  'polarisation',
  'pointing-doubted',
  'converter-muted',
  'modem-fault',
  'modem-muted',
  'band-limit',
  'eirp-limit',
  'shared-amplifier',
  'back-off',
];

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
