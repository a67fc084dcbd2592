import type { EmulatorContext } from '../emulator.js';
import { textInput } from '../rotator/text-input.js';

const BUSY_MS = 100;

export interface Parameter {
  get(): string;
  /** Gives a qualifier to refuse. */
  set?(value: string): '?' | '*' | void;
}

export function flag(get: () => string | boolean, set: (on: boolean) => void): Parameter {
  return {
    get: () => String(Number(get())),
    set: (value) => (value === '0' || value === '1' ? void set(value === '1') : '?'),
  };
}

/** The attenuator of a unit, as the signal `attenuationDb`. */
export function attenuator({ signals, options }: EmulatorContext): Parameter {
  const stepDb = Number(options.attenuationStepDb ?? 0.25);
  return {
    get: () => Number(signals.get('attenuationDb')).toFixed(2).padStart(5, '0'),
    set(value) {
      const steps = Number(value) / stepDb;
      const fits =
        Math.abs(steps - Math.round(steps)) < 1e-6 &&
        Number(value) <= Number(options.maxAttenuationDb ?? 20);
      return /^\d\d\.\d\d$/.test(value) && fits ? signals.set('attenuationDb', Number(value)) : '?';
    },
  };
}

/** The remote port of a Comtech unit. The option `unknownCodes` lists commands that it lacks. */
export function comtechPort(
  { clock, options, signals, send }: EmulatorContext,
  parameters: Readonly<Record<string, Parameter>>,
): (bytes: Buffer) => void {
  const subUnit = (options.subUnit as string | undefined) ?? '';
  const unknown = (options.unknownCodes ?? []) as readonly string[];
  let setAtMs = -Infinity;

  const answer = (code: string, isQuery: boolean, value: string): string => {
    const parameter = unknown.includes(code) ? undefined : parameters[code];
    if (!parameter) return '!';
    if (isQuery) return value === '' ? `=${parameter.get()}` : '?';
    if (!parameter.set) return '!';
    if (clock.monotonicMs() - setAtMs < BUSY_MS) return '#';
    const refusal = parameter.set(value);
    if (!refusal) setAtMs = clock.monotonicMs();
    return refusal ?? '=';
  };

  return textInput(/\r/, (line) => {
    const request = /<(\d{1,4})([A-Z]\d)?\/([A-Z]{3})([=?])([^<]*)$/.exec(line.toUpperCase());
    if (!request || signals.get('powered') === false) return;
    const [, address = '', module = '', code = '', sign, value = ''] = request;
    if (Number(address) !== Number(options.address ?? 1) || module !== subUnit) return;
    const head = `>${address.padStart(4, '0')}${module}/${code}`;
    send(Buffer.from(`${head}${answer(code, sign === '?', value)}\r\n`, 'latin1'));
  });
}
