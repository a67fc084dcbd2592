import type { Cancel } from '../../src/core/clock.js';
import { suggest } from '../../src/core/suggest.js';
import { InputError } from '../../src/core/validate.js';
import type { PlantAntenna } from '../plant/antenna.js';
import type { Plant } from '../plant/plant.js';
import type { Signals } from '../plant/signals.js';
import type { EventOf } from './event-spec.js';
import type { BenchWiring } from './wiring.js';

type AntennaEvent = EventOf<
  'fade' | 'outage' | 'gust' | 'jam' | 'runaway' | 'steer' | 'slip' | 'wear' | 'receiver'
>;
type PlatformEvent = EventOf<'turn' | 'sea' | 'park'>;
type DeviceEvent = EventOf<'cable' | 'lose' | 'delay' | 'garble' | 'signal'>;

/** Makes an event happen, and gives the way to end it. */
export type Happening = () => Cancel;

function strike(event: AntennaEvent, antenna: PlantAntenna, elapsedMs: number): Cancel {
  const axis = antenna.mount['axis' in event && event.axis === 'azimuth' ? 'az' : 'el'];
  switch (event.type) {
    case 'fade': {
      const durationMs = (event.durationS ?? Infinity) * 1000;
      const rampMs = (event.rampS ?? (event.durationS ?? 0) / 4) * 1000;
      return antenna.weather.addFade({
        fromMs: elapsedMs,
        durationMs,
        rampMs,
        depthDb: event.depthDb,
      });
    }
    case 'outage':
      antenna.sky.outages++;
      return () => antenna.sky.outages--;
    case 'gust':
      return antenna.weather.addGust((event.hpbwPct / 100) * antenna.beamwidthDeg);
    case 'steer':
      antenna.mount.az.moveTo(event.azDeg);
      antenna.mount.el.moveTo(event.elDeg);
      return () => undefined;
    case 'jam':
      axis.setJammed(true);
      return () => axis.setJammed(false);
    case 'runaway':
      axis.setRunaway(event.rateDegS);
      return () => axis.setRunaway(0);
    case 'slip':
      axis.slip(event.byDeg);
      return () => axis.slip(-event.byDeg);
    case 'wear':
      axis.wear(event.backlashDeg);
      return () => axis.wear(-event.backlashDeg);
    case 'receiver':
      antenna.beacon.fault = event.fault;
      return () => (antenna.beacon.fault = null);
  }
}

export function requireSignal(signals: Signals, name: string, key: string): void {
  if (signals.names().includes(name)) return;
  throw InputError.at([key], `the emulator has no such signal; ${suggest(name, signals.names())}`);
}

function prepareOnDevice(event: DeviceEvent, wiring: BenchWiring): Happening {
  const device = wiring.device(event.device);
  const { line, signals } = device;
  switch (event.type) {
    case 'cable':
      return () => {
        line.setState(event.state);
        return () => line.setState('connected');
      };
    case 'lose':
      return () => {
        let left = event.count ?? Infinity;
        line.spoilRequest = (bytes) => {
          if (left === 0 || device.noise.next() >= event.fraction) return bytes;
          left--;
          return bytes.subarray(0, 0);
        };
        return () => (line.spoilRequest = null);
      };
    case 'delay':
      return () => {
        line.delayMs[event.of] = event.byMs;
        return () => (line.delayMs[event.of] = 0);
      };
    case 'garble':
      return () => {
        device.garbled = event.fraction;
        return () => (device.garbled = 0);
      };
    case 'signal':
      requireSignal(signals, event.name, 'name');
      return () => {
        const before = signals.get(event.name);
        signals.set(event.name, event.value);
        return () => signals.set(event.name, before);
      };
  }
}

function prepareOnPlatform(event: PlatformEvent, { platform }: Plant): Happening {
  if (platform === null) {
    throw InputError.at(
      ['type'],
      'the station is on fixed ground; give it or the plant a platform',
    );
  }
  if (event.type === 'park' && platform.voyage) {
    throw InputError.at(['type'], 'a platform that follows a file cannot be parked');
  }
  return () => {
    if (event.type === 'sea') return platform.addSea(event, 1000 * event.rampS);
    if (event.type === 'turn') platform.turn(event);
    else platform.place(event);
    return () => undefined;
  };
}

/** Checks the names in an event now, so that a mistake does not wait for its hour. */
export function preparePlantEvent(
  event: AntennaEvent | DeviceEvent | PlatformEvent,
  plant: Plant,
  wiring: BenchWiring,
): Happening {
  if ('device' in event) return prepareOnDevice(event, wiring);
  if (event.type === 'turn' || event.type === 'sea' || event.type === 'park') {
    return prepareOnPlatform(event, plant);
  }
  const antennas = event.antenna ? [plant.antenna(event.antenna)] : [...plant.antennas.values()];
  return () => {
    const ends = antennas.map((antenna) => strike(event, antenna, plant.elapsedMs()));
    return () => ends.forEach((end) => end());
  };
}
