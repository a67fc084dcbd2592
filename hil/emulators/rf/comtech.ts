import type { EmulatorDefinition } from '../emulator.js';
import { AmplifierModel } from './amplifier.js';
import { attenuator, comtechPort, flag } from './comtech-port.js';

const LEAST_MEASURED_DBM = 24;

/** Which of the `CAS` fields, counted from 1, a fault's words point to. Others show only in `SFS`. */
const ALARM_FIELDS: readonly (readonly [RegExp, number])[] = [
  [/supply/i, 1],
  [/fan/i, 13],
  [/temperature/i, 16],
  [/forward/i, 18],
  [/buc/i, 21],
];
const REFERENCE_FIELD = 22;

export const comtechEmulator: EmulatorDefinition = {
  driver: 'comtech',
  create(context) {
    const model = new AmplifierModel(context);
    // RF needs both switches. As shipped the amplifier is off and muted.
    let amplifierOn = model.enabled;
    model.setReady(amplifierOn);

    // The manual has the pin override the user's mute: a permit that closes then unmutes the unit.
    const unsubscribe = context.signals.onChange((name, value) => {
      const obeyed = context.options.mutePinUnmutes === true && !model.is('ignoresMutePin');
      if (obeyed && name === 'permit' && value === true) model.enable(true);
    });

    const measurements = (): Record<string, string> => {
      const powerDbm = model.outputDbm ?? 0;
      const temperature = model.number('temperatureC').toFixed(1).padStart(5, '+');
      return {
        P24V1: '024.1',
        P24V2: '024.0',
        LNBVT: 'XXXXX',
        P13VT: '013.4',
        P10V1: '010.1',
        A10V1: '012.5',
        A10V2: 'XXXXX',
        P7V8T: '007.8',
        P5V8T: '005.8',
        P2V5T: '002.5',
        P1V2T: '001.2',
        N5V8T: '-05.8',
        FANR1: '100.0',
        FANR2: '100.0',
        BUCVT: '002.1',
        FWPWR: powerDbm < LEAST_MEASURED_DBM ? '<24.0' : `+${powerDbm.toFixed(1)}`,
        REFVT: '002.4',
        LNBCS: 'XXXXX',
        ATEMP: temperature,
        OTEMP: temperature,
      };
    };
    const alarms = (): string => {
      const failed = ALARM_FIELDS.filter(([words]) => words.test(model.fault)).map(
        ([, field]) => field,
      );
      if (!model.is('referenceLocked')) failed.push(REFERENCE_FIELD);
      const digits = Array.from({ length: 25 }, (_, index) => (failed.includes(index + 1) ? 0 : 1));
      return `${digits.join(';')};3;`;
    };
    const mute = (): string =>
      model.hardwareMuted ? '2' : model.enabled && !model.fault ? '0' : '1';

    const receive = comtechPort(context, {
      MUT: flag(mute, (muted) => model.enable(!muted)),
      AMP: flag(
        () => amplifierOn,
        (on) => {
          amplifierOn = on || (amplifierOn && model.is('stuckOn'));
          model.setReady(amplifierOn);
        },
      ),
      AFR: flag(
        () => model.restartsItself,
        (on) => (model.restartsItself = on),
      ),
      AUX: flag(
        () => !model.is('ignoresMutePin'),
        (on) => context.signals.set('ignoresMutePin', !on),
      ),
      ATT: attenuator(context),
      SFS: { get: () => (model.fault ? '1' : '0') },
      CAS: { get: alarms },
      CMS: { get: () => `${Object.values(measurements()).join(';')};` },
      RMS: {
        get: () =>
          Object.entries(measurements())
            .map(([name, value]) => `\r${name}=${value}`)
            .join(''),
      },
    });
    return {
      receive,
      stop() {
        unsubscribe();
        model.stop();
      },
    };
  },
};

/**
 * Signals: `frequencyMHz`, `attenuationDb`, `muted`, `fault`, `powered`, and `offlineUnit`. With the
 * setting `block`, or `model: mbt`, it is an MBT as its manual has it: `FRE` tunes nothing, a fault
 * mutes it, and unless `AFR` is 0 it unmutes when the fault clears.
 */
export const comtechConverterEmulator: EmulatorDefinition = {
  driver: 'comtech-converter',
  create(context) {
    const { signals, options } = context;
    const { minFrequencyMHz = 950, maxFrequencyMHz = 31_000 } = options as Record<string, number>;
    signals.declare({
      frequencyMHz: minFrequencyMHz,
      attenuationDb: 10,
      muted: false,
      fault: '',
      powered: true,
      offlineUnit: false,
    });
    const isBlock = options.block === true || options.model === 'mbt';
    let recovers = true;
    let mutedByFault = false;
    const stop = signals.onChange((name, fault) => {
      if (!isBlock || name !== 'fault') return;
      if (fault) mutedByFault ||= signals.get('muted') !== true;
      if (mutedByFault) signals.set('muted', Boolean(fault) || !recovers);
      if (!fault) mutedByFault = false;
    });
    const blockParameters = {
      FRE: { get: () => 'xxxxx.xxx', set: () => undefined },
      AFR: flag(
        () => recovers,
        (on) => (recovers = on),
      ),
    };
    const attenuation = attenuator(context);
    const isOffline = (): boolean => signals.get('offlineUnit') === true;
    const receive = comtechPort(context, {
      FRE: {
        get: () => Number(signals.get('frequencyMHz')).toFixed(3).padStart(9, '0'),
        set(value) {
          if (isOffline()) return '*';
          const fits = Number(value) >= minFrequencyMHz && Number(value) <= maxFrequencyMHz;
          return /^\d{5}\.\d{3}$/.test(value) && fits
            ? signals.set('frequencyMHz', Number(value))
            : '?';
        },
      },
      ATT: { ...attenuation, set: (value) => (isOffline() ? '*' : attenuation.set?.(value)) },
      MUT: flag(
        () => signals.get('muted') === true,
        (muted) => {
          mutedByFault = false;
          signals.set('muted', muted);
        },
      ),
      SFS: { get: () => (signals.get('fault') ? '1' : '0') },
      ...(isBlock && blockParameters),
    });
    return { receive, stop };
  },
};
