import type { EmulatorDefinition } from '../emulator.js';
import { lbrxEmulator } from './lbrx.js';
import { levelLineEmulator } from './level-line.js';
import { rigctldEmulator } from './rigctld.js';
import { rtlTcpEmulator } from './rtl-tcp.js';

export const receiverEmulators: readonly EmulatorDefinition[] = [
  levelLineEmulator,
  lbrxEmulator,
  rtlTcpEmulator,
  rigctldEmulator,
];
