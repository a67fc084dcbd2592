import type { EmulatorDefinition } from '../emulator.js';
import { modbusDevice } from '../modbus/device.js';
import { receiverEmulator } from '../modbus/receiver.js';
import { servoEmulator } from '../modbus/servo.js';
import { lineEmulator } from './line.js';

export const profileEmulators: readonly EmulatorDefinition[] = [
  servoEmulator,
  receiverEmulator,
  { driver: 'modbus', create: (context) => modbusDevice(context) },
  lineEmulator,
];
