import { type Direction, separationDeg, wrap180 } from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import { fromDb, toDb } from '../../src/link/units.js';
import { refractionDeg } from '../../src/sky/refraction.js';
import { type AntennaSetup, axisSetupsOf, readRecorded } from './antenna-setup.js';
import { PlantAxis, type AxisSetup } from './axis.js';
import { Beacon } from './beacon.js';
import { type Bending, createBending } from './bending.js';
import { isSwitched, LOBE_DWELL_MS } from './feeds.js';
import type { TrueAxis } from './measured-axis.js';
import type { MountModel } from './models.js';
import { blockageDb } from './obstructions.js';
import { createPattern } from './pattern.js';
import { createPedestal, type Pedestal } from './pedestal.js';
import { readLevelSeries, readWindSeries } from './recorded-series.js';
import type { Satellite } from './satellites.js';
import { pick } from './seeded.js';
import { SkyView } from './sky-view.js';
import { directionOf, into, leanDeg, outOf, vectorOf } from './vector.js';
import { Weather } from './weather.js';

/** One antenna as it really is. */
export class PlantAntenna {
  readonly beamwidthDeg: number;
  readonly pedestal: Pedestal;
  readonly axisSetups: Readonly<Record<'az' | 'el' | 'pol', AxisSetup>>;
  readonly mount: MountModel & {
    readonly az: PlantAxis;
    readonly el: PlantAxis;
    readonly pol: PlantAxis;
  };
  readonly beacon: Beacon;
  /** The receiver of the wide beam, where there is one. */
  readonly wideBeacon: Beacon | undefined;
  readonly weather: Weather;
  readonly sky: SkyView;
  /** The axes that carry the beam: the modelled ones, unless a real drive takes their place. */
  axes: { readonly az: TrueAxis; readonly el: TrueAxis };
  /** What the error is measured against. */
  target: Satellite | null;
  private readonly elapsedMs: () => number;
  private readonly bending: Bending | null;
  private readonly refractionError: number;
  private readonly noiseDb: number;
  private readonly traceRandom: Random;

  constructor(private readonly setup: AntennaSetup) {
    const { clock, random, spec, nominal } = setup;
    this.elapsedMs = setup.elapsedMs;
    this.target = setup.target;
    this.beamwidthDeg = spec.beamwidthDeg ?? nominal.beamwidthDeg;
    this.pedestal = createPedestal({
      geometry: nominal.geometry,
      offsets: [nominal.azimuth.offsetDeg, nominal.elevation.offsetDeg],
      latitudeDeg: setup.site.latitudeDeg,
      spec,
      random: random.fork('alignment'),
    });
    this.axisSetups = axisSetupsOf(setup, this.pedestal, (direction) => this.onDeck(direction));
    this.mount = {
      az: new PlantAxis(clock, this.axisSetups.az, random.fork('az')),
      el: new PlantAxis(clock, this.axisSetups.el, random.fork('el')),
      pol: new PlantAxis(clock, this.axisSetups.pol, random.fork('pol')),
    };
    this.axes = this.mount;
    const { receiver } = spec;
    const stepMs = isSwitched(nominal.feed) ? LOBE_DWELL_MS : Math.min(100, receiver.sampleMs);
    const windDeg = (spec.windHpbwPct / 100) * this.beamwidthDeg;
    this.weather = new Weather(random, {
      scintillationDb: spec.scintillationDb,
      scintillationStepMs: stepMs,
      scintillationCornerHz: spec.scintillationCornerHz,
      windDeg,
      systemNoiseK: receiver.systemNoiseK,
      recordedDb: readRecorded(setup, 'levelFile', readLevelSeries),
    });
    const windMS = readRecorded(setup, 'windFile', readWindSeries) ?? null;
    this.bending = createBending(spec, this.beamwidthDeg, windMS, random.fork('bending'));
    this.refractionError = spec.refractionErrorPct / 100;
    const pattern = createPattern(spec.beamOvality, pick(spec.beamTiltDeg, random.fork('tilt')));
    const floorMw = fromDb(receiver.floorDbm);
    const skyOf = (widthDeg: number): SkyView =>
      new SkyView(
        setup.satellites,
        setup.sun,
        this.weather,
        widthDeg,
        floorMw,
        pattern,
        this.pedestal.way,
      );
    this.sky = skyOf(this.beamwidthDeg);
    this.beacon = new Beacon(clock, receiver, nominal.feed, this.look, random.fork('receiver'));
    const { wideBeamwidthDeg } = nominal;
    if (wideBeamwidthDeg !== undefined) {
      const sky = skyOf(wideBeamwidthDeg);
      const look = (): SkyView => {
        sky.outages = this.sky.outages;
        return this.aim(sky);
      };
      this.wideBeacon = new Beacon(clock, receiver, 'single', look, random.fork('wide receiver'));
    }
    this.noiseDb = receiver.noiseDb;
    this.traceRandom = random.fork('trace');
  }

  /** The true beam axis, with misalignment, wind and warmth. */
  beam(): Direction {
    return this.inSky(this.deckBeam());
  }

  /** A direction from the bow and the deck. On fixed ground the two are the same. */
  onDeck(inSky: Direction): Direction {
    const deck = this.setup.platform?.deck();
    return deck ? directionOf(into(deck, vectorOf(inSky))) : inSky;
  }

  inSky(onDeck: Direction): Direction {
    const deck = this.setup.platform?.deck();
    return deck ? directionOf(outOf(deck, vectorOf(onDeck))) : onDeck;
  }

  /** How far the deck and the axes have turned the dish about its beam, clockwise from behind. */
  twistDeg(beam = this.beam()): number {
    const { pole, isUpright } = this.pedestal;
    const deck = this.setup.platform?.deck();
    if (!deck && isUpright) return 0;
    return leanDeg(vectorOf(beam), deck ? outOf(deck, pole) : pole);
  }

  /** How far a feed that turns is from the nearer of the target's two linear polarisations. */
  feedErrorDeg(): number | null {
    const { nominal, platform, site } = this.setup;
    const target = this.targetDirection();
    if (nominal.feedOffsetDeg === undefined || target === null) return null;
    const earthAxis = vectorOf({ azDeg: 0, elDeg: (platform?.position() ?? site).latitudeDeg });
    const feedDeg = this.mount.pol.trueDeg() + nominal.feedOffsetDeg + this.twistDeg();
    return Math.abs(wrap180(4 * (feedDeg - leanDeg(vectorOf(target), earthAxis)))) / 4;
  }

  blockageDb(deckBeam = this.deckBeam()): number {
    return blockageDb(this.setup.spec.obstructions, deckBeam);
  }

  targetDirection(): Direction | null {
    return this.target && this.refracted(this.target.at(this.elapsedMs()), 1);
  }

  errorDeg(): number | null {
    const target = this.targetDirection();
    return target && separationDeg(this.beam(), target);
  }

  fadeDb(): number {
    return this.weather.rainDb(this.elapsedMs());
  }

  /** A sample of the level now, with the receiver's noise but not its delay. */
  levelDbm(): number {
    return toDb(this.look().totalMw(0, 0, 0)) + this.noiseDb * this.traceRandom.gaussian();
  }

  /** Adds, or takes away, what the air bends more than the station's formula says. */
  private refracted(direction: Direction, sign: 1 | -1): Direction {
    if (this.refractionError === 0) return direction;
    const { azDeg, elDeg } = direction;
    return { azDeg, elDeg: elDeg + sign * this.refractionError * refractionDeg(elDeg) };
  }

  private deckBeam(): Direction {
    const elapsedMs = this.elapsedMs();
    const bent = this.bending?.(elapsedMs);
    return this.pedestal.beam(
      this.axes.az.trueDeg(),
      this.axes.el.trueDeg(),
      this.weather.deflectionRightDeg(elapsedMs) + (bent?.rightDeg ?? 0),
      this.weather.deflectionUpDeg(elapsedMs) + (bent?.upDeg ?? 0),
    );
  }

  private aim(sky: SkyView): SkyView {
    const deckBeam = this.deckBeam();
    const beam = this.inSky(deckBeam);
    const lossDb = this.blockageDb(deckBeam);
    return sky.aim(this.refracted(beam, -1), this.elapsedMs(), this.twistDeg(beam), lossDb);
  }

  private readonly look = (): SkyView => this.aim(this.sky);
}
