import { checkSetting } from '../../../drivers/setting.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { SourceStage } from '../redundancy/source-stage.js';

const SET_AGAIN_MS = 2000;
/** Finer than any synthesiser's step. */
const TUNED_WITHIN_MHZ = 0.001;

/** Keeps the down-converter on line tuned, through power cuts and changeovers. */
export class DownConverter {
  /** At its input; `null` leaves it as it was found. */
  wantedMHz: number | null = null;
  private setAtMs = 0;
  /** A changeover has muted it. Anyone else's mute is left as it is. */
  private unmuteOwed = false;

  /** A block converter has `loMHz`; a tunable one puts what it is tuned to on `outputMHz`. */
  constructor(
    readonly stage: SourceStage<DeviceWith<'converter'>>,
    private readonly outputMHz: number,
    private readonly loMHz: number | undefined,
  ) {}

  /** Throws for a frequency that it cannot take. */
  outputFor(inputMHz: number): number {
    const { id, points } = this.stage.serving.device;
    if (!points.frequencyMHz) return Number(Math.abs(inputMHz - (this.loMHz ?? 0)).toFixed(6));
    checkSetting(id, points, 'frequencyMHz', inputMHz);
    return this.outputMHz;
  }

  update(nowMs: number): void {
    const { stage, wantedMHz } = this;
    stage.update(nowMs);
    const slot = stage.cover?.slot;
    const { device, healthy } = stage.serving;
    if (slot?.busy) {
      this.setAtMs = 0;
      this.unmuteOwed = true;
    }
    if (!healthy || slot?.busy || slot?.serving === null || nowMs < this.setAtMs) return;
    const { frequencyMHz, muted } = device.values;
    const detuned =
      wantedMHz !== null &&
      typeof frequencyMHz === 'number' &&
      Math.abs(frequencyMHz - wantedMHz) > TUNED_WITHIN_MHZ;
    if (muted === false) this.unmuteOwed = false;
    const unmute = this.unmuteOwed && muted === true;
    if (detuned || unmute) this.setAtMs = nowMs + SET_AGAIN_MS;
    // A setting that is lost is sent again, since the read-back still differs.
    if (detuned) device.set('frequencyMHz', wantedMHz).catch(() => undefined);
    if (unmute) device.set('muted', false).catch(() => undefined);
  }
}
