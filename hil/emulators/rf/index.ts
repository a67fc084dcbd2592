import type { EmulatorDefinition } from '../emulator.js';

export const rfEmulators: readonly EmulatorDefinition[] = [];
