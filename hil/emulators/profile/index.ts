import type { EmulatorDefinition } from '../emulator.js';
import { receiverEmulator } from '../modbus/receiver.js';
import { servoEmulator } from '../modbus/servo.js';

export const profileEmulators: readonly EmulatorDefinition[] = [servoEmulator, receiverEmulator];
