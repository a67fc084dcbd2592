import type { Cancel } from '../../core/clock.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { Mount } from '../../mount/types.js';
import { Figure } from '../../mount/wear.js';
import { CENTRE, type MovingSpot, type Spot } from '../beam.js';
import { LevelMonitor } from '../sensing/level-monitor.js';
import { type LevelSample, Sensors } from '../sensing/sensors.js';
import type { WideBeamConfig } from '../wide-beam-config.js';
import { Acquisition, type AcquisitionSetting } from './acquisition.js';
import type { Stage } from './machine.js';
import { type Path, spiral } from './patterns.js';

/** In wide beamwidths. */
const DEFAULT_BOX = 2;
const WIDEST_DEFAULT_BOX_DEG = 45;
/** How far the wide beam's peak may be from the narrow one's, for noise and for squint. */
const PEAK_DOUBT = 0.15;
/** In narrow beamwidths. */
const LEAST_NARROW_BOX = 2;

/** A second receiver, whose beam is wider and has the same axis: an acquisition aid. */
export class WideBeam {
  readonly levels: LevelMonitor;
  /** The mount as this beam knows it. What a proof learns of this receiver is not the other's. */
  readonly mount: Mount;
  readonly close: Cancel;
  listener: ((sample: LevelSample) => void) | null = null;

  constructor(
    readonly config: WideBeamConfig,
    readonly receiver: DeviceWith<'receiver'>,
    mount: Mount,
    nowMs: number,
  ) {
    const { sampleMs } = receiver.receiver.capabilities;
    this.levels = new LevelMonitor(config.lockThresholdDbm, sampleMs, nowMs);
    this.mount = Object.create(mount, { wear: { value: ownFigures(mount.wear) } }) as Mount;
    this.close = receiver.onReading(({ levelDbm }, atMs) => {
      if (levelDbm == null || !Number.isFinite(levelDbm)) return;
      this.levels.add(levelDbm, atMs);
      this.listener?.({ atMs, levelDbm });
    });
  }
}

/** The axes' wear is shared; the figures of the receiver and of the beam start unknown. */
function ownFigures(wear: Mount['wear']): Mount['wear'] {
  const fresh = Object.entries(wear)
    .filter(([, figure]) => figure instanceof Figure)
    .map(([name]) => [name, { value: new Figure() }] as const);
  return Object.create(wear, Object.fromEntries(fresh)) as Mount['wear'];
}

/** One search, with the beam that makes it and the spot that it counts from. */
interface Leg {
  readonly acquisition: Acquisition;
  readonly sensors: Sensors;
  /** Narrow beamwidths in one of its own. */
  readonly scale: number;
  readonly centre: Spot;
}

export interface HandOverSetup {
  readonly wide: WideBeam;
  readonly sensors: Sensors;
  /** For the narrow beam's own search, if the wide one finds nothing. */
  readonly path: Path;
  readonly setting: AcquisitionSetting;
  readonly report: (event: string, message: string) => void;
}

/** Finds the beacon with the wide beam, and then proves the narrow beam's main lobe there. */
export class HandOver {
  private leg: Leg;

  constructor(private readonly setup: HandOverSetup) {
    const { wide, sensors, setting } = setup;
    const { beamwidthDeg, searchRadiusDeg } = wide.config;
    const boxDeg = searchRadiusDeg ?? Math.min(DEFAULT_BOX * beamwidthDeg, WIDEST_DEFAULT_BOX_DEG);
    const box = boxDeg / beamwidthDeg;
    const { delayMs } = wide.receiver.receiver.capabilities;
    const own = new Sensors(wide.mount, beamwidthDeg, wide.levels, delayMs, () => CENTRE);
    const acquisition = new Acquisition(own, spiral(box), { ...setting, box, surveys: false });
    this.leg = {
      acquisition,
      sensors: own,
      scale: beamwidthDeg / sensors.beamwidthDeg,
      centre: CENTRE,
    };
    wide.listener = (sample) => acquisition.take(sample);
  }

  /** Only the narrow beam can prove a lobe, or give the search up. */
  get stage(): Stage {
    return this.leg.acquisition.stage;
  }

  get lobe(): Acquisition['lobe'] {
    const { lobe } = this.leg.acquisition;
    return lobe && { ...lobe, peak: this.fromLeg(lobe.peak) };
  }

  get sidelobes(): number {
    return this.leg.acquisition.sidelobes;
  }

  get candidate(): Spot {
    return this.fromLeg(this.leg.acquisition.candidate);
  }

  get probe(): MovingSpot {
    const { acquisition, scale } = this.leg;
    const { probe } = acquisition;
    return { ...this.fromLeg(probe), xRate: probe.xRate * scale, yRate: probe.yRate * scale };
  }

  take(sample: LevelSample): void {
    if (!this.isWide) this.leg.acquisition.take(sample);
  }

  tick(nowMs: number): void {
    const { sensors, wide } = this.setup;
    const { acquisition, sensors: own, scale, centre } = this.leg;
    const beam = sensors.latestBeam();
    const { latestMs } = sensors.trail;
    if (beam !== null && latestMs > own.trail.latestMs) {
      own.trail.add(latestMs, (beam.x - centre.x) / scale, (beam.y - centre.y) / scale);
    }
    acquisition.tick(nowMs);
    if (!this.isWide) return void (sensors.signsOfPlay ||= own.signsOfPlay);
    if (acquisition.lobe !== null) this.narrowDown(this.fromLeg(acquisition.lobe.peak));
    else if (acquisition.stage === 'failed' || wide.levels.problem(nowMs)) this.narrowDown(null);
  }

  private get isWide(): boolean {
    return this.leg.sensors.levels === this.setup.wide.levels;
  }

  private narrowDown(found: Spot | null): void {
    const { wide, sensors, path, setting, report } = this.setup;
    const { mount, beamwidthDeg, levels, delayMs } = sensors;
    const own = new Sensors(mount, beamwidthDeg, levels, delayMs, () => CENTRE);
    const box = found ? Math.max(LEAST_NARROW_BOX, PEAK_DOUBT * this.leg.scale) : setting.box;
    const acquisition = new Acquisition(own, found ? spiral(box) : path, { ...setting, box });
    wide.listener = null;
    this.leg = { acquisition, sensors: own, scale: 1, centre: found ?? CENTRE };
    if (found)
      report('handed-over', 'The wide beam has found the beacon; the narrow one takes over.');
    else report('not-handed-over', 'The wide beam found nothing; the narrow one searches alone.');
  }

  private fromLeg({ x, y }: Spot): Spot {
    const { scale, centre } = this.leg;
    return { x: centre.x + x * scale, y: centre.y + y * scale };
  }
}
