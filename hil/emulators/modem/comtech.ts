import type { EmulatorDefinition } from '../emulator.js';
import { textInput } from '../rotator/text-input.js';
import { MODEM_SIGNALS } from './signals.js';

interface Parameter {
  get(): string;
  /** Gives the qualifier of its answer. */
  set?(text: string): string;
}

/** Symbols a bit, for QPSK at rate 3/4. */
const SYMBOLS_PER_BIT = 2 / 3;

/**
 * Signals: those of every modem, and `fault`, `powered`, `local` (its panel has control),
 * `hardwareMuted`, `powerControl` (the level is set automatically), `loopback`, `radiating`
 * and `ignoresSettings` (it acknowledges them all the same).
 */
export const comtechModemEmulator: EmulatorDefinition = {
  driver: 'comtech-modem',
  create({ options, signals, send }) {
    const is570 = options.model === 'cdm-570';
    const isIf = options.band === 'if';
    if (isIf) signals.declare({ frequencyMHz: 70, rxFrequencyMHz: 70 });
    signals.declare({
      ...MODEM_SIGNALS,
      fault: '',
      powered: true,
      local: false,
      hardwareMuted: false,
      powerControl: false,
      loopback: false,
      ignoresSettings: false,
      radiating: false,
    });
    const is = (name: string): boolean => signals.get(name) === true;
    const number = (name: string): number => Number(signals.get(name));
    const follow = (): void => {
      signals.set('symbolRateKsps', number('dataRateKbps') * SYMBOLS_PER_BIT);
      signals.set('radiating', is('carrierOn') && is('powered') && !is('hardwareMuted'));
    };
    follow();

    const decimal = (
      name: string,
      whole: number,
      decimals: number,
      [least, most]: readonly [number, number],
      sign = 1,
    ): Parameter => ({
      get: () => (sign * number(name)).toFixed(decimals).padStart(whole + 1 + decimals, '0'),
      set(text) {
        const isWellFormed = new RegExp(`^\\d{${whole}}\\.\\d{${decimals}}$`).test(text);
        if (!isWellFormed || Number(text) < least || Number(text) > most) return '?';
        signals.set(name, sign * Number(text) + 0);
        return '=';
      },
    });
    const bandMHz = isIf ? ([50, 180] as const) : ([950, 1950] as const);
    const level = decimal('txLevelDbm', 2, 1, [0, isIf ? 25 : 40], -1);
    const rate = decimal('dataRateKbps', is570 ? 4 : 5, 3, is570 ? [2.4, 9980] : [18, 25_000]);
    const [cwCode, loopCode] = is570 ? ['5', '1'] : ['1', '5'];
    const rxLevel = (): string => {
      const dbm = number('rxLevelDbm');
      if (is570) return dbm < -99 ? 'LT99' : `==${Math.round(-dbm)}`;
      return dbm < -90 ? 'LT-90' : dbm > -20 ? 'GT-20' : dbm.toFixed(1);
    };
    const parameters: Readonly<Record<string, Parameter>> = {
      TXO: {
        get: () => (!is('carrierOn') ? '0' : is('hardwareMuted') ? '3' : '1'),
        set(text) {
          if (text !== '0' && text !== '1') return '?';
          signals.set('carrierOn', text === '1');
          return '=';
        },
      },
      TST: {
        get: () => (is('cw') ? cwCode : is('loopback') ? loopCode : '0'),
        set(text) {
          if (![cwCode, loopCode, '0'].includes(text)) return '?';
          signals.set('cw', text === cwCode);
          signals.set('loopback', text === loopCode);
          return '=';
        },
      },
      TFQ: decimal('frequencyMHz', 4, 4, bandMHz),
      RFQ: decimal('rxFrequencyMHz', 4, 4, bandMHz),
      TPL: {
        get: () => (is('powerControl') ? '99.9' : level.get()),
        set: (text) => (is('powerControl') ? '*' : (level.set?.(text) ?? '?')),
      },
      // A new data rate changes the symbol rate too, which the 625 points out.
      TDR: { ...rate, set: (text) => (rate.set?.(text) !== '=' ? '?' : is570 ? '=' : '+') },
      TSR: {
        get: () =>
          number('symbolRateKsps')
            .toFixed(3)
            .padStart(is570 ? 8 : 9, '0'),
      },
      RSL: { get: rxLevel },
      EBN: {
        get() {
          if (!is('rxLocked')) return '99.9';
          return number('ebN0Db') > 16 ? '+016' : number('ebN0Db').toFixed(1).padStart(4, '0');
        },
      },
      FLT: {
        get: () =>
          `${signals.get('fault') ? 1 : 0}0${is('rxLocked') ? 0 : 1}`.padEnd(is570 ? 6 : 10, '0'),
      },
    };

    const answer = (parameter: Parameter | undefined, isQuery: boolean, text: string): string => {
      if (isQuery && parameter) return `=${parameter.get()}`;
      if (!parameter?.set) return '!';
      if (is('ignoresSettings')) return '=';
      return is('local') ? '#' : parameter.set(text);
    };
    const receive = textInput(/\r/, (line) => {
      const [, address = '', code = '', sign, text = ''] =
        /<(\d{4})\/([A-Z]{3})([=?])([^<]*)$/.exec(line) ?? [];
      if (!sign || !is('powered') || Number(address) !== Number(options.address ?? 1)) return;
      send(Buffer.from(`>${address}/${code}${answer(parameters[code], sign === '?', text)}\r\n`));
    });
    return { receive, stop: signals.onChange(follow) };
  },
};
