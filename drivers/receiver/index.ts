import { type DriverDefinition, whenUsed } from '../driver.js';
import * as levelLine from './level-line.js'; // deferred
import * as lbrx from './lbrx.js'; // deferred
import * as rtlTcp from './rtl-tcp/driver.js'; // deferred
import * as rigctld from './rigctld.js'; // deferred

export const receiverDrivers: readonly DriverDefinition[] = [
  whenUsed('level-line', () => levelLine.levelLine),
  whenUsed('lbrx', () => lbrx.lbrx),
  whenUsed('rtl-tcp', () => rtlTcp.rtlTcp),
  whenUsed('rigctld', () => rigctld.rigctld),
];
