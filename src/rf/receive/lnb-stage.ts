import type { Cover } from '../redundancy/slot-view.js';
import type { PathSettings } from '../redundancy/types.js';
import type { LnbSetting, LnbUnit } from './lnb-unit.js';

/** The supply follows a stage's setting on every tick, so a changeover has nothing to copy. */
export const NOTHING_TO_COPY: PathSettings = {
  objection: () => null,
  learn: () => undefined,
  prepare: () => undefined,
  abandon: () => undefined,
  copy: () => Promise.resolve(),
};

/** The place of one LNB, and the band and polarisation that whichever unit is in it must have. */
export class LnbStage {
  setting: LnbSetting = { high: null, tone: null };

  constructor(
    readonly main: LnbUnit,
    readonly cover: Cover<LnbUnit> | undefined,
  ) {}

  update(nowMs: number): void {
    this.main.update(true, this.setting, nowMs);
    if (this.cover === undefined) return;
    const { group, slot } = this.cover;
    group.update(nowMs);
    // A free spare is kept ready for the highest priority.
    if (slot !== (group.holder ?? group.slots[0])) return;
    const atRest = group.holder === undefined && group.slots.every(({ serving }) => serving);
    group.spare.update(group.config.standby === 'hot' || !atRest, this.setting, nowMs);
  }
}
