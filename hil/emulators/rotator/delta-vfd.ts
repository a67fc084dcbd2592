import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { ILLEGAL_ADDRESS, ModbusUnit } from '../modbus/unit.js';
import { type CountedAxis, countedAxes, together } from './counted-axes.js';

const TIMED_OUT = 58;

/**
 * As shipped, with its time-out off. Signals, for each axis: `azimuthFault` (a code, until it is
 * reset); and `parametersLocked`, which makes both drives ignore changes to their parameters.
 */
function inverter({ options, send, signals, clock }: EmulatorContext, axis: CountedAxis): Emulator {
  const { model, keys } = axis;
  const fault = `${axis.name}Fault`;
  signals.declare({ [fault]: 0, parametersLocked: false });
  const parameters = new Map([
    [0x0902, 3],
    [0x0903, 0],
  ]);
  let running = false;
  let forward = true;
  let centiHz = 0;
  let watchdog: unknown;

  function drive(): void {
    if (signals.get(fault)) running = false;
    const sense = forward === !keys.reversed ? 1 : -1;
    model.run(running ? (sense * centiHz) / 100 / Number(keys.hzPerDegS) : 0);
  }

  function feedWatchdog(): void {
    clock.clearTimeout(watchdog);
    const tenths = parameters.get(0x0903) ?? 0;
    if (tenths === 0 || ![1, 2].includes(parameters.get(0x0902) ?? 0)) return;
    watchdog = clock.setTimeout(() => signals.set(fault, TIMED_OUT), 100 * tenths);
  }

  function write(register: number, value: number): boolean {
    if (register === 0x2000) {
      if (value & 0x03) running = (value & 0x03) === 2;
      if (value & 0x30) forward = (value & 0x30) === 0x10;
    } else if (register === 0x2001) centiHz = value;
    else if (register === 0x2002) {
      if (value & 0x02) signals.set(fault, 0);
    } else if (!parameters.has(register)) return false;
    else if (!signals.get('parametersLocked')) parameters.set(register, value);
    drive();
    return true;
  }

  const unsubscribe = signals.onChange((name) => name === fault && drive());
  const unit = new ModbusUnit(
    { options: { ...options, address: keys.driveAddress }, send },
    {
      addressed: feedWatchdog,
      read(_table, register) {
        if (register === 0x2100) return Number(signals.get(fault));
        if (register === 0x2101) return 0x0500 | (forward ? 0 : 0x18) | (running ? 3 : 0);
        if (register === 0x2102) return centiHz;
        if (register === 0x2103) return running ? centiHz : 0;
        return parameters.get(register);
      },
      write: (_table, register, values) =>
        values.every((value, i) => write(register + i, value)) ? 0 : ILLEGAL_ADDRESS,
    },
  );
  return {
    ...together([unit]),
    stop() {
      unsubscribe();
      clock.clearTimeout(watchdog);
    },
  };
}

/** Signal `azimuthEncoderDead` silences it. */
function encoder({ options, send, signals }: EmulatorContext, axis: CountedAxis): Emulator {
  const dead = `${axis.name}EncoderDead`;
  const perTurn = Number(axis.keys.countsPerTurn);
  signals.declare({ [dead]: false });
  let count = 0;
  return new ModbusUnit(
    {
      options: { ...options, address: axis.keys.encoderAddress },
      send: (bytes) => void (signals.get(dead) || send(bytes)),
    },
    {
      addressed: () => void (count = axis.count()),
      read: (_table, register) =>
        [count >>> 16, count, Math.floor(count / perTurn), count % perTurn][register],
      write: () => ILLEGAL_ADDRESS,
    },
  );
}

export const deltaVfdEmulator: EmulatorDefinition = {
  driver: 'delta-vfd',
  create: (context) =>
    together(
      countedAxes(context).flatMap((axis) => [inverter(context, axis), encoder(context, axis)]),
    ),
};
