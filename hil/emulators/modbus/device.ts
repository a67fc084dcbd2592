import type { Value } from '../../../src/core/values.js';
import type { Emulator, EmulatorContext } from '../emulator.js';
import { readProfile } from '../profile/file.js';
import { emulatePoints } from '../profile/points.js';
import type { ProfileData } from './profile-data.js';
import { type RegisterCell, isWithin, Memory } from './memory.js';
import { COIL_ON, DEVICE_FAILURE, ILLEGAL_ADDRESS, ILLEGAL_VALUE, ModbusUnit } from './unit.js';

function restingValue({ isBoolean, point }: RegisterCell): Value {
  if (isBoolean) return false;
  if (point.names) return Object.values(point.names)[0] ?? '';
  return point.flags || point.type === 'string' ? '' : (point.min ?? point.offset ?? 0);
}

/** A device whose points are signals of the same names. `measure` may differ from the signal. */
export function modbusDevice(
  context: EmulatorContext,
  measure?: (point: string) => Value,
): Emulator {
  const { clock, signals } = context;
  const profile = readProfile<ProfileData>(context);
  const points = emulatePoints(context, profile);
  const memory = new Memory(profile);
  const readable = memory.cells.filter(({ point }) => point.access !== 'write');
  const pulseEnds = new Map<string, unknown>();
  for (const cell of memory.cells) signals.declare({ [cell.name]: restingValue(cell) });

  const pulse = ({ name, point: { pulses } }: RegisterCell, value: Value): void => {
    clock.clearTimeout(pulseEnds.get(pulses ?? name));
    if (pulses === undefined) return;
    const release = (): void => signals.set(pulses, false);
    pulseEnds.set(pulses, clock.setTimeout(release, value as number));
    signals.set(pulses, true);
  };

  const unit = new ModbusUnit(context, {
    addressed() {
      for (const cell of readable) cell.put(measure ? measure(cell.name) : points.read(cell.name));
    },
    read: (table, address) => memory.read(table, address),
    write(table, address, values) {
      if (!memory.write(table, address, values)) return ILLEGAL_ADDRESS;
      const written = memory.cells
        .filter((cell) => cell.table === table && isWithin(cell, address, values.length))
        .map((cell) => ({ cell, value: tidy(cell.get()) }));
      const isBad = ({ cell, value }: (typeof written)[number]): boolean => {
        const { min = -Infinity, max = Infinity } = cell.point;
        const raw = memory.read(table, cell.register);
        if (table === 'coil' && cell.isBoolean) return raw !== 0 && raw !== COIL_ON;
        return value === null || (typeof value === 'number' && !(value >= min && value <= max));
      };
      if (written.some(isBad)) return ILLEGAL_VALUE;
      const named = Object.fromEntries(written.map(({ cell, value }) => [cell.name, value]));
      if (!points.write(named)) return DEVICE_FAILURE;
      for (const { cell, value } of written) pulse(cell, value);
    },
  });
  return {
    receive: (bytes) => void (points.silent() || unit.receive(bytes)),
    connected: () => unit.connected(),
    stop() {
      points.stop();
      pulseEnds.forEach((timer) => clock.clearTimeout(timer));
    },
  };
}

const tidy = (value: Value): Value =>
  typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(12)) : value;
