import type { DriverDefinition } from '../driver.js';
import { modbusReceiver } from '../modbus/receiver.js';
import { modbusServo } from '../modbus/servo.js';

export const profileDrivers: readonly DriverDefinition[] = [modbusServo, modbusReceiver];
