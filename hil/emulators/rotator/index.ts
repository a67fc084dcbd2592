import type { EmulatorDefinition } from '../emulator.js';

export const rotatorEmulators: readonly EmulatorDefinition[] = [];
