import type { DriverDefinition } from '../driver.js';
import { lbrx } from './lbrx.js';
import { levelLine } from './level-line.js';
import { rigctld } from './rigctld.js';
import { rtlTcp } from './rtl-tcp/driver.js';

export const receiverDrivers: readonly DriverDefinition[] = [levelLine, lbrx, rtlTcp, rigctld];
