import { defineDriver, type DriverDefinition } from '../driver.js';
import { modbusOptions } from '../modbus/client.js';
import { createModbusDevice } from '../modbus/device.js';
import { pollOption } from '../profile/polling.js';
import { profileOption } from '../profile/file.js';

/** The `modbus` driver, with the built-in profile of the same name. */
function siteDriver(name: string, summary: string, address = 1): DriverDefinition {
  return defineDriver({
    name,
    summary,
    checkedAgainst: 'our emulator; the Modbus client against pymodbus',
    options: {
      ...modbusOptions,
      address: modbusOptions.address.unwrap().default(address).describe('The Modbus unit number'),
      profile: profileOption.default(name),
      pollMs: pollOption.optional(),
    },
    create: createModbusDevice,
  });
}

export const waveshareRelay = siteDriver(
  'waveshare-relay',
  'Waveshare Modbus RTU Relay: eight relays with timed pulses',
);
export const waveshareIo = siteDriver(
  'waveshare-io',
  'Waveshare Modbus RTU IO 8CH: eight inputs and eight outputs',
);
export const sen0483 = siteDriver('sen0483', 'DFRobot SEN0483 anemometer', 2);
export const roomThermometer = siteDriver(
  'room-thermometer',
  'A Modbus thermometer that gives tenths of a degree',
);
export const lnbSupply = siteDriver(
  'lnb-supply',
  'An LNB supply with 13/18 V, 22 kHz and current, on Modbus I/O',
);
