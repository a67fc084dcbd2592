import type { Case } from '../case.js';
import type { Feature, Trait } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import { drivenBy, hasReceiver, onDish, QUICK_TO_LOCK } from './traits.js';

/** Rain that takes less than this from the beacon is no reason to stop. */
const LIGHT_RAIN_DB = 4;

/** The beacon may be lost. Only a carrier that rests on no beacon must ride that out. */
function disturbBeacon(id: string | undefined, known: Case, hinders = false): () => void {
  const ends = known.antennasNamed(id).map((antenna) => {
    const { receiver } = antenna.config;
    antenna.mayBeDoubted = true;
    const trouble = { cost: 'reset', lingersMs: REACTION_MS.firstReadings } as const;
    const end = known.suffer({ ...trouble, hinders: hinders && receiver ? [receiver] : [] });
    let ended = false;
    known.follow(() => {
      // A receiver that is frozen or saturated may seem to hear anything.
      antenna.beaconHeard ||= hinders;
      return ended;
    });
    return () => {
      ended = true;
      end();
    };
  });
  return () => ends.forEach((end) => end());
}

const withFeed = (feed: string): Trait => ({
  name: `feed ${feed}`,
  chance: 0.1,
  fits: drivenBy('beacon', 'level-line'),
  keys: { station: { devices: { beacon: { driver: 'modbus-receiver', baud: 38_400, feed } } } },
});

const misaligned = (name: string, chance: number, elOffsetDeg: number): Trait => ({
  name,
  chance,
  keys: { plant: onDish({ misalignment: { elOffsetDeg } }) },
});

const hears = ({ antennaKeys }: Draw): boolean => antennaKeys.receiver !== undefined;

export const beacons: Feature = {
  traits: [
    {
      name: 'receiver',
      chance: 0.45,
      fits: (has) => !hasReceiver(has),
      keys: {
        station: {
          devices: { beacon: { driver: 'level-line' } },
          ...onDish({
            receiver: 'beacon',
            lockThresholdDbm: -100,
            tracking: QUICK_TO_LOCK,
          }),
        },
      },
    },
    ...['lobes-azimuth', 'lobes-four', 'monopulse-amplitude'].map(withFeed),
    {
      name: 'declared beacon',
      chance: 0.3,
      fits: hasReceiver,
      keys: {
        station: { targets: { bird: { beacon: { frequencyMHz: 4199, clearSkyDbm: -80 } } } },
      },
    },
    {
      name: 'surveyed mount',
      chance: 0.1,
      fits: hasReceiver,
      keys: { station: onDish({ tracking: { surveyIntervalS: 86_400 } }) },
    },
    {
      name: 'quick to fall back',
      chance: 0.5,
      fits: hasReceiver,
      keys: { station: onDish({ tracking: { searchRadiusDeg: 1, coastS: 1, fallBackS: 5 } }) },
    },
    misaligned('slightly misaligned', 0.2, 0.5),
    misaligned('misaligned to the half-power edge', 0.12, 2.1),
    misaligned('misaligned to the skirt of the beam', 0.1, 3.9),
    misaligned('misaligned to a sidelobe', 0.15, 6.4),
  ],
  commands: {
    'tune-downlink': { access: 'holder' },
    'change-over-lnb': { access: 'holder' },
  },
  faults: {
    fade: (event, known) =>
      event.depthDb < LIGHT_RAIN_DB ? undefined : disturbBeacon(event.antenna, known),
    outage: (event, known) => disturbBeacon(event.antenna, known),
    receiver: (event, known) => disturbBeacon(event.antenna, known, true),
    gust(event, known) {
      for (const { dish } of known.antennasNamed(event.antenna))
        dish.disturb((event.hpbwPct / 100) * dish.beamwidthDeg, true);
      return disturbBeacon(event.antenna, known);
    },
  },
  moves: [
    {
      name: 'rain',
      fits: hears,
      play: (draw) =>
        draw.fault({ type: 'fade', depthDb: draw.pick([3, 8, 25]) }, draw.pick([2.5, 7, 12])),
    },
    { name: 'no beacon', fits: hears, play: (draw) => draw.fault({ type: 'outage' }) },
    {
      name: 'gust',
      kind: 'strike',
      weight: 4,
      fits: hears,
      play: (draw) =>
        draw.fault({ type: 'gust', hpbwPct: draw.pick([25, 40, 100]) }, draw.pick([2.5, 7, 12])),
    },
    {
      name: 'receiver fault',
      fits: hears,
      play: (draw) =>
        draw.fault({
          type: 'receiver',
          fault: draw.pick(['frozen', 'nan', 'saturated', 'silent'] as const),
        }),
    },
    {
      name: 'receive side',
      weight: 0.5,
      play(draw) {
        const { antenna } = draw;
        if (draw.chance(0.5)) draw.send({ type: 'tune-downlink', antenna, frequencyMHz: 4199 });
        else draw.send({ type: 'change-over-lnb', antenna, to: 'standby' });
      },
    },
  ],
};
