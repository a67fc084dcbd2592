import type { EmulatorDefinition } from '../emulator.js';

export const profileEmulators: readonly EmulatorDefinition[] = [];
