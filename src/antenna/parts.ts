import type { Holds } from './holds.js';
import type { Antenna } from './interface.js';
import type { PointingMemory } from './pointing-memory.js';

/** One antenna's equipment and controller, joined but not yet under orders. */
export interface AntennaParts extends Pick<
  Antenna,
  'id' | 'config' | 'beamwidthDeg' | 'mount' | 'controller' | 'rotator' | 'receiver'
> {
  readonly pointingMemory: PointingMemory;
  readonly holds: Holds;
}
