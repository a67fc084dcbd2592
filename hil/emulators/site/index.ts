import type { Value } from '../../../src/core/values.js';
import type { EmulatorDefinition } from '../emulator.js';
import { modbusDevice } from '../modbus/device.js';

function plain(driver: string, initial: Record<string, Value> = {}): EmulatorDefinition {
  return {
    driver,
    create(context) {
      context.signals.declare(initial);
      return modbusDevice(context);
    },
  };
}

/** The signal `currentMa` is what the LNB draws while it has power. */
const lnbSupply: EmulatorDefinition = {
  driver: 'lnb-supply',
  create(context) {
    const { signals } = context;
    signals.declare({ currentMa: 180 });
    return modbusDevice(context, (point) =>
      point === 'currentMa' && signals.get('powered') !== true ? 0 : signals.get(point),
    );
  },
};

export const siteEmulators: readonly EmulatorDefinition[] = [
  plain('waveshare-relay'),
  plain('waveshare-io'),
  plain('sen0483', { windSpeedMS: 3 }),
  plain('room-thermometer', { temperatureC: 21 }),
  lnbSupply,
];
