import type { DriverDefinition } from '../driver.js';
import { easycomm1, easycomm2, easycomm3 } from './easycomm/driver.js';
import { gs232a, gs232b } from './gs232/driver.js';

export const rotatorDrivers: readonly DriverDefinition[] = [
  easycomm1,
  easycomm2,
  easycomm3,
  gs232a,
  gs232b,
];
