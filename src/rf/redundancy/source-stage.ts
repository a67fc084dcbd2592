import type { Device } from '../../equipment/device.js';
import type { DeviceUnit } from './device-unit.js';
import type { Cover } from './slot-view.js';

/** The place of a modem or a converter, and whichever unit is in it. */
export class SourceStage<Kind extends Device> {
  /** Every unit that may be on line. */
  readonly units: readonly DeviceUnit<Kind>[];

  constructor(
    private readonly main: DeviceUnit<Kind>,
    readonly cover: Cover<DeviceUnit<Kind>> | undefined,
  ) {
    this.units = cover ? [main, cover.group.spare] : [main];
  }

  /** The unit on line, or being put there; the main one until the switch has been read. */
  get serving(): DeviceUnit<Kind> {
    const slot = this.cover?.slot;
    return slot?.serving ? slot.units[slot.serving] : this.main;
  }

  /** The switch has joined the unit that is `serving`. */
  get settled(): boolean {
    const slot = this.cover?.slot;
    return slot === undefined || (slot.serving !== null && slot.position === slot.serving);
  }

  /** Whichever unit may be joined is muted. */
  get allMuted(): boolean {
    return (this.settled ? [this.serving] : this.units).every(({ muted }) => muted);
  }

  /** How much more gain the unit on line has than the main one. */
  get gainOffsetDb(): number {
    const slot = this.cover?.slot;
    return slot?.serving === 'standby' ? slot.config.gainOffsetDb : 0;
  }

  /** Mutes whatever is off line, and both units while their switch moves. */
  update(nowMs: number): void {
    if (this.cover === undefined) return;
    const { group, slot } = this.cover;
    group.update(nowMs);
    this.main.keepMuted(slot.busy || slot.serving === 'standby', nowMs);
    const { holder } = group;
    const atRest = group.slots.every(({ serving }) => serving === 'main');
    group.spare.keepMuted(holder ? holder.busy : atRest, nowMs);
  }
}

/** A unit that cannot be muted gives only a low level, which does no harm unless it is amplified. */
export function sourcesCold(units: readonly DeviceUnit[], unamplified: boolean): boolean {
  return units.every(
    (unit) =>
      unit.muted || (unamplified && (!unit.canMute || !unit.device.online || unit.muteOverdue)),
  );
}
