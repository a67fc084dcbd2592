import { type DriverDefinition, whenUsed } from '../driver.js';
import * as servo from '../modbus/servo.js'; // deferred
import * as receiver from '../modbus/receiver.js'; // deferred
import * as modbus from '../modbus/device.js'; // deferred
import * as line from './line/driver.js'; // deferred

export const profileDrivers: readonly DriverDefinition[] = [
  whenUsed('modbus-servo', () => servo.modbusServo),
  whenUsed('modbus-receiver', () => receiver.modbusReceiver),
  whenUsed('modbus', () => modbus.modbus),
  whenUsed('line', () => line.line),
];
