// What the plant takes from the station's config, unless the scenario says otherwise.
import type { AntennaConfig, StationConfig } from '../../src/assembly/config/schema.js';
import { InputError, underKey } from '../../src/core/validate.js';
import { beamwidthDeg } from '../../src/link/antenna.js';
import type { Aboard } from '../emulators/emulator.js';
import type { NominalAntenna, NominalAxis } from '../plant/antenna-setup.js';
import { platformSchema, type PlatformSpec } from '../plant/platform/spec.js';

const BOLTED: NominalAxis = { minDeg: 0, maxDeg: 0, speedDegS: 1, offsetDeg: 0 };
const UNSTATED: NominalAxis = { minDeg: -90, maxDeg: 90, speedDegS: 2, offsetDeg: 0 };

function axesOf(keys: AntennaConfig): Pick<NominalAntenna, 'geometry' | 'azimuth' | 'elevation'> {
  const { x = UNSTATED, y = UNSTATED, hourAngle = UNSTATED, declination = UNSTATED } = keys;
  switch (keys.geometry) {
    case 'x-y':
      return { geometry: { kind: keys.orientation ?? 'xeyn' }, azimuth: x, elevation: y };
    case 'hour-angle':
      return { geometry: { kind: 'hour-angle' }, azimuth: hourAngle, elevation: declination };
    case 'polar':
      return { geometry: { ...keys.polar, kind: 'polar' }, azimuth: hourAngle, elevation: BOLTED };
    default:
      return { geometry: { kind: 'az-el' }, azimuth: keys.azimuth, elevation: keys.elevation };
  }
}

function nominalOf(antenna: AntennaConfig, config: StationConfig): NominalAntenna {
  const { diameterM, frequencyMHz, stow, stowAxesDeg } = antenna;
  const widthDeg =
    antenna.beamwidthDeg ?? (diameterM && frequencyMHz && beamwidthDeg(diameterM, frequencyMHz));
  if (!widthDeg) throw InputError.at([], 'give beamwidthDeg, or diameterM and frequencyMHz');
  const feed = config.devices[antenna.receiver ?? '']?.feed;
  return {
    ...axesOf(antenna),
    beamwidthDeg: widthDeg,
    frequencyMHz,
    stow,
    stowAxesDeg: stowAxesDeg && [stowAxesDeg[0] ?? 0, stowAxesDeg[1] ?? 0],
    fixedOn: antenna.fixedOn,
    feedOffsetDeg: antenna.polarisation?.offsetDeg,
    wideBeamwidthDeg: antenna.wideBeam?.beamwidthDeg,
    feed: typeof feed === 'string' ? feed : 'single',
  };
}

export function nominalAntennas(config: StationConfig): Map<string, NominalAntenna> {
  return new Map(
    Object.entries(config.antennas).map(([id, antenna]) => [
      id,
      underKey(['station', 'antennas', id], () => nominalOf(antenna, config)),
    ]),
  );
}

/** It lies as the station says. Where the station cannot know its heading, the seed picks one. */
export function platformOf(config: StationConfig, given?: PlatformSpec): PlatformSpec | undefined {
  const keys = config.platform;
  if (keys === undefined || given?.file !== undefined) return given;
  const { parked } = keys;
  const isLost = keys.heading === 'none' || (parked !== undefined && keys.heading === undefined);
  return {
    headingDeg: parked?.headingDeg ?? (isLost ? [0, 360] : 0),
    pitchDeg: parked?.pitchDeg,
    rollDeg: parked?.rollDeg,
    ...(given ?? platformSchema.parse({})),
  };
}

export function dutiesAboard(
  deviceId: string,
  config: StationConfig,
): Omit<Aboard, 'platform' | 'answerMs' | 'byteMs'> {
  const { position, attitude, heading, delayMs = 0, headingDelayMs } = config.platform ?? {};
  const givesAttitude = attitude === deviceId;
  const givesHeading = heading === deviceId;
  const givesTime = config.gnss?.device === deviceId;
  return {
    givesPosition: position === deviceId || givesTime || !(givesAttitude || givesHeading),
    givesAttitude,
    givesHeading,
    hasCompass: heading !== 'none',
    delayMs: givesAttitude ? delayMs : (headingDelayMs ?? delayMs),
  };
}
