import type { DriverDefinition } from '../driver.js';
import { sevenByteBuc } from './buc/driver.js';
import { comtech } from './comtech/amplifier.js';
import { comtechConverter } from './comtech/converter.js';
import { paradise } from './paradise/driver.js';
import { stellar } from './stellar/driver.js';

export const rfDrivers: readonly DriverDefinition[] = [
  comtech,
  paradise,
  sevenByteBuc,
  stellar,
  comtechConverter,
];
