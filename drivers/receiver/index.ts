import type { DriverDefinition } from '../driver.js';
import { levelLine } from './level-line.js';

export const receiverDrivers: readonly DriverDefinition[] = [levelLine];
