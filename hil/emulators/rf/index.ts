import type { EmulatorDefinition } from '../emulator.js';
import { bucEmulator } from './buc.js';
import { comtechConverterEmulator, comtechEmulator } from './comtech.js';
import { paradiseEmulator } from './paradise.js';
import { stellarEmulator } from './stellar.js';

export const rfEmulators: readonly EmulatorDefinition[] = [
  comtechEmulator,
  paradiseEmulator,
  bucEmulator,
  stellarEmulator,
  comtechConverterEmulator,
];
