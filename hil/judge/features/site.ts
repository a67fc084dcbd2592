import type { EventOf } from '../../bench/event-spec.js';
import type { Case } from '../case.js';
import { deviceOf } from '../evidence.js';
import type { Feature } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import { onDish } from './traits.js';

const isSignal = (ref: string | undefined, { device, name }: EventOf<'signal'>): boolean =>
  ref?.replace('not ', '') === `${device}.${name}`;

function noteSignal(event: EventOf<'signal'>, known: Case): (() => void) | void {
  const { evidence, antennas, chains } = known;
  const wind = [...antennas.values()].find(({ config }) => isSignal(config.windStow?.input, event));
  if (wind)
    return known.suffer({
      cost: 'reset',
      lingersMs: 1000 * (wind.config.windStow?.resumeAfterS ?? 0),
    });
  const inputs = [...chains.values()].flatMap(({ config }) =>
    Object.values(config.externalInterlocks),
  );
  if (inputs.some((ref) => isSignal(ref, event)))
    return known.suffer({ cost: 'carrier', lingersMs: REACTION_MS.input });
  const latches =
    isSignal(evidence.config.site.emergencyStop, event) || event.name === 'switchJammed';
  if (latches) return known.suffer({ cost: 'reset' });
}

export const site: Feature = {
  traits: [
    {
      name: 'wind stow',
      chance: 0.2,
      keys: {
        station: {
          devices: { wind: { driver: 'sen0483' } },
          ...onDish({ windStow: { input: 'wind.windSpeedMS', stowAfterS: 0.5, resumeAfterS: 2 } }),
        },
      },
    },
  ],
  commands: { 'de-ice': { access: 'holder' } },
  faults: { signal: noteSignal },
  moves: [
    {
      name: 'emergency button',
      weight: 1.5,
      fits: ({ config }) => config.site.emergencyStop !== undefined,
      play: (draw) => draw.close(draw.config.site.emergencyStop ?? ''),
    },
    {
      name: 'wired interlock',
      fits: ({ chainKeys }) => Object.keys(chainKeys.externalInterlocks).length > 0,
      play: (draw) => draw.close(draw.pick(Object.values(draw.chainKeys.externalInterlocks))),
    },
    {
      name: 'jammed switch',
      fits: ({ chainKeys }) => chainKeys.switch !== undefined,
      play: (draw) =>
        draw.signal(deviceOf(draw.chainKeys.switch?.toMain ?? ''), 'switchJammed', true),
    },
    {
      name: 'gale',
      weight: 5,
      fits: ({ antennaKeys }) => antennaKeys.windStow !== undefined,
      play(draw) {
        const [device = '', name = ''] = draw.antennaKeys.windStow?.input.split('.') ?? [];
        draw.signal(device, name, 26, draw.pick([2.5, 7]));
      },
    },
    {
      name: 'de-ice',
      weight: 0.2,
      play: (draw) => draw.send({ type: 'de-ice', antenna: draw.antenna, mode: 'on' }),
    },
  ],
};
