import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { ILLEGAL_ADDRESS, ModbusUnit } from '../modbus/unit.js';
import { type CountedAxis, countedAxes, together } from './counted-axes.js';

/** Signals, for each axis: `azimuthAlarm` (a code, until it is reset) and `azimuthHomed`. */
function drive({ options, send, signals }: EmulatorContext, axis: CountedAxis): Emulator {
  const { model, name } = axis;
  signals.declare({ [`${name}Alarm`]: 0, [`${name}Homed`]: true });
  const alarm = (): number => Number(signals.get(`${name}Alarm`));
  const path = Array<number>(8).fill(0);
  let count = 0;

  function trigger(code: number | undefined): void {
    const [mode = 0, high = 0, low = 0, rpm = 0] = path;
    if (code === 0x40) model.stop();
    if (code !== 0x10 || (mode & 0xf) !== 1 || rpm === 0 || alarm() !== 0) return;
    model.moveTo(axis.degOf(((high << 16) | low) + (mode & 0x40 ? count : 0)));
  }

  return new ModbusUnit(
    { options: { ...options, address: axis.keys.address }, send },
    {
      addressed: () => void (count = axis.count()),
      read(_table, register) {
        if (register === 0x1014) return count >> 16;
        if (register === 0x1015) return count;
        if (register === 0x2203) return alarm();
        if (register !== 0x1003) return path[register - 0x6200];
        const motion = model.motorRateDegS() === 0 ? 0x30 : 0x04;
        return (alarm() ? 0x01 : 0x02) | motion | (signals.get(`${name}Homed`) ? 0x40 : 0);
      },
      write(_table, register, values) {
        if (register === 0x6002) return trigger(values[0]);
        if (register === 0x1801 && values[0] === 0x1111) return signals.set(`${name}Alarm`, 0);
        if (register < 0x6200 || register + values.length > 0x6208) return ILLEGAL_ADDRESS;
        path.splice(register - 0x6200, values.length, ...values);
        if (register + values.length === 0x6208) trigger(path[7]);
      },
    },
  );
}

export const leadshineEmulator: EmulatorDefinition = {
  driver: 'leadshine',
  create: (context) => together(countedAxes(context).map((axis) => drive(context, axis))),
};
