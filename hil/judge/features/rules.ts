import type { Keys } from '../../bench/load-scenario.js';
import type { Feature, Trait } from '../feature.js';
import type { Draw } from '../sequences/draw.js';

/** Rules see nothing for this long after a start. */
const START_UP_S = 5;

const closed = (input: number): Keys => ({ point: `devices.aux.input${input}`, equals: true });
const transmit = (on: boolean): Keys => ({ type: 'transmit', chain: 'uplink', on });
const track = (target: string): Keys => ({ type: 'track', antenna: 'dish', target });
const onAir = (equals: boolean): Keys => ({ point: 'chains.uplink.transmitting', equals });

/** Rules that a spare I/O module sets off, or that the station's own state does. */
function trait(name: string, chance: number, rules: Keys): Trait {
  const devices = { aux: { driver: 'waveshare-io' } };
  return { name, chance, keys: { station: { devices, rules } } };
}

const ruleIds = ({ config }: Draw): string[] => Object.keys(config.rules);
const hasRules = (draw: Draw): boolean => ruleIds(draw).length > 0;

function setOff(draw: Draw): void {
  draw.wait(Math.max(0, START_UP_S + 0.3 - draw.atS));
  draw.signal('aux', `input${draw.pick([1, 1, 2])}`, true, draw.pick([0.7, 2.5, 7]));
  draw.wait(draw.between(0, 1.5));
}

export const rules: Feature = {
  traits: [
    trait('rules that key and mute', 0.08, {
      key: { when: closed(1), forS: 0.3, do: [track('bird'), { waitS: 0.5 }, transmit(true)] },
      mute: { when: closed(2), do: transmit(false) },
    }),
    trait('rules that move', 0.06, {
      away: { when: closed(1), confirm: true, do: [track('other'), transmit(true)] },
      park: {
        when: { any: [closed(2), { point: 'antennas.dish.elDeg', above: 60 }] },
        forS: 0.5,
        onFailure: 'continue',
        do: [{ type: 'stop', antenna: 'dish' }, { waitS: 1 }, { type: 'stow', antenna: 'dish' }],
      },
    }),
    trait('rules that fight', 0.04, {
      revive: { when: onAir(false), forS: 0.5, maxRuns: 2, do: transmit(true) },
      quell: { when: [onAir(true), closed(1)], maxRuns: 2, do: transmit(false) },
    }),
  ],
  commands: {
    'rule-confirm': { access: 'anyone' },
    'rule-cancel': { access: 'anyone' },
    'rule-disable': { access: 'anyone' },
    'rule-enable': { access: 'anyone' },
  },
  moves: [
    { name: 'set a rule off', weight: 30, fits: hasRules, play: setOff },
    {
      name: 'answer a rule',
      weight: 20,
      fits: hasRules,
      play(draw) {
        if (draw.chance(0.5)) setOff(draw);
        const verb = draw.pick(['confirm', 'confirm', 'cancel', 'disable', 'enable']);
        if (verb !== 'confirm') draw.send({ type: `rule-${verb}`, rule: draw.pick(ruleIds(draw)) });
        else for (const rule of ruleIds(draw)) draw.send({ type: 'rule-confirm', rule });
      },
    },
  ],
};
