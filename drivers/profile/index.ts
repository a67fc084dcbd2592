import type { DriverDefinition } from '../driver.js';
import { modbus } from '../modbus/device.js';
import { modbusReceiver } from '../modbus/receiver.js';
import { modbusServo } from '../modbus/servo.js';
import { line } from './line/driver.js';

export const profileDrivers: readonly DriverDefinition[] = [
  modbusServo,
  modbusReceiver,
  modbus,
  line,
];
