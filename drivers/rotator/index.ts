import type { DriverDefinition } from '../driver.js';
import { deltaVfd } from './delta-vfd/driver.js';
import { easycomm1, easycomm2, easycomm3 } from './easycomm/driver.js';
import { gs232a, gs232b } from './gs232/driver.js';
import { leadshine } from './leadshine.js';
import { rc2000 } from './rc2000/driver.js';
import { rotctld } from './rotctld.js';
import { md01, rot1prog, rot2prog } from './spid/driver.js';

export const rotatorDrivers: readonly DriverDefinition[] = [
  easycomm1,
  easycomm2,
  easycomm3,
  gs232a,
  gs232b,
  rot1prog,
  rot2prog,
  md01,
  rotctld,
  rc2000,
  leadshine,
  deltaVfd,
];
