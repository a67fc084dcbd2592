import type { RedundancyGroup } from '../../redundancy/group.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import type { TubeGoal } from './tube-machine.js';

/** What the heater of a tube that carries nothing should do, for what its chains have asked. */
export function restFor(heaters: readonly (boolean | null)[]): TubeGoal {
  if (heaters.includes(true)) return 'standby';
  return heaters.includes(false) ? 'off' : 'no-beam';
}

/** Keeps a shared spare muted while it is in nobody's place. A hot tube is warm if any chain's is. */
export function keepIdleSpare(
  group: RedundancyGroup<AmplifierUnit>,
  heaters: () => readonly (boolean | null)[],
  nowMs: number,
): void {
  const { slots, spare, config } = group;
  const idle = group.holder === undefined && slots.every(({ position }) => position === 'main');
  if (!idle || slots.length === 1) return;
  spare.keyer.rearm();
  spare.keyer.keepMuted(nowMs);
  spare.tube?.aimFor(config.standby === 'cold' ? 'off' : restFor(heaters()));
}
