import { type DriverDefinition, whenUsed } from '../driver.js';
import * as easycomm from './easycomm/driver.js'; // deferred
import * as gs232 from './gs232/driver.js'; // deferred
import * as spid from './spid/driver.js'; // deferred
import * as rotctld from './rotctld.js'; // deferred
import * as rc2000 from './rc2000/driver.js'; // deferred
import * as leadshine from './leadshine.js'; // deferred
import * as delta from './delta-vfd/driver.js'; // deferred

export const rotatorDrivers: readonly DriverDefinition[] = [
  whenUsed('easycomm1', () => easycomm.easycomm1),
  whenUsed('easycomm2', () => easycomm.easycomm2),
  whenUsed('easycomm3', () => easycomm.easycomm3),
  whenUsed('gs232a', () => gs232.gs232a),
  whenUsed('gs232b', () => gs232.gs232b),
  whenUsed('rot1prog', () => spid.rot1prog),
  whenUsed('rot2prog', () => spid.rot2prog),
  whenUsed('md01', () => spid.md01),
  whenUsed('rotctld', () => rotctld.rotctld),
  whenUsed('rc2000', () => rc2000.rc2000),
  whenUsed('leadshine', () => leadshine.leadshine),
  whenUsed('delta-vfd', () => delta.deltaVfd),
];
