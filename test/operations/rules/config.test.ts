import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../../src/assembly/config/load.js';
import { createStation } from '../../../src/assembly/station.js';
import { closed, relay, transmit, watching } from './support.js';

const STATION = {
  station: { id: 'test', latitudeDeg: 48, longitudeDeg: 21 },
  devices: { aux: { driver: 'waveshare-io', port: 'a' }, hpa: { driver: 'comtech', port: 'b' } },
  targets: { astra: { geoLongitudeDeg: 19.2 } },
  antennas: { dish: { fixedOn: 'astra', beamwidthDeg: 2 } },
  chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
};
const build = (keys) =>
  createStation(
    parseConfig({ ...STATION, rules: { mine: { when: closed(), do: relay(true), ...keys } } }),
  );

it.each([
  [
    { when: { point: 'devices.aux.inptu1', equals: true } },
    /when.point: no point .*devices.aux.input1/,
  ],
  [{ when: [{ point: 'devices.aux.input1' }] }, /when.0: add above, below, equals or not/],
  [{ when: { point: 'devices.aux.input1', equal: true } }, /when.equal: unknown key.*equals/],
  [{ when: { point: 'devices.aux.input1', equals: 'on' } }, /equals: .* is true or false/],
  [{ when: { any: [{ point: 'devices.aux.input1', above: 0 }] } }, /any.0.above: .*use equals/],
  [
    { when: { point: 'antennas.dish.azDeg', above: 5, below: 5 } },
    /above: must be less than below/,
  ],
  [{ when: { point: 'chains.uplink.inhibits', equals: 'x' } }, /is a list/],
  [{ when: { point: 'rules.mine.state', equals: 'runing' } }, /never "runing".*running/],
  [{ when: [] }, /when: must have at least 1/],
  [{ do: [{ type: 'transmitt' }] }, /do.0.type: there is no command .*transmit/],
  [{ do: { type: 'transmit', chain: 'uplink' } }, /do.on: missing/],
  [{ do: { ...transmit(true), chain: 'uplnk' } }, /do.chain: there is no chain .*uplink/],
  [{ do: { ...transmit(true), waitS: 1 } }, /do.waitS: unknown key/],
  [{ do: { ...transmit(true), id: 1 } }, /do.id: unknown key/],
  [{ do: { type: 'track', antenna: 'dish', target: 'astar' } }, /no target .*astra/],
  [{ do: { type: 'service-start', service: 'news' } }, /no service "news"/],
  [{ do: { ...relay(true), point: 'input1' } }, /aux.input1 is read-only/],
  [{ do: { ...relay(true), point: 'realy1' } }, /no point "realy1".*relay1/],
  [{ do: relay('on') }, /takes true or false/],
  [{ do: { wait: 5 } }, /do.wait: a step is one of/],
  [{ do: { until: { point: 'nothing', equals: 1 } } }, /do.until.point: no point/],
  [{ do: { ...transmit(true), vouch: true } }, /only a person can vouch/],
  [{ do: { type: 'set', device: 'hpa', point: 'carrierOn', value: true } }, /a person's mute/],
  ...[
    'reset',
    'vouch',
    'lock-out',
    'take-control',
    'acknowledge',
    'rule-enable',
    'reset-spare',
  ].map((type) => [
    { do: { type, antenna: 'dish' } },
    new RegExp(`only a person may send ${type}`),
  ]),
])('%j is refused', (keys, words) => {
  expect(() => build(keys)).toThrow(words);
});

describe('an edit of the config', () => {
  const slow = { when: closed(), do: [{ waitS: 3 }, relay(true)] };
  const edit = (rig, keys) => {
    const { rules } = parseConfig({ ...STATION, ...keys });
    rig.station.reconfigure({ ...rig.station.config, ...keys, rules });
  };

  it('leaves a run alone, ends that of a rule which it changes, and adds and removes rules', async () => {
    const other = { when: closed(), do: [{ waitS: 3 }, relay(true, 2)] };
    const rig = await watching({ kept: slow, changed: other, gone: { ...slow, confirm: true } });
    await rig.input(true);
    edit(rig, {
      rules: {
        kept: slow,
        changed: { ...other, forS: 1 },
        added: { when: closed(), do: relay(true, 3) },
      },
    });
    await rig.advance(8);
    expect([1, 2, 3].map(rig.output)).toEqual([true, false, true]);
    expect(Object.keys(rig.station.snapshot().rules)).toEqual(['kept', 'changed', 'added']);
    expect(rig.activeAlarms()).toEqual(['changed.rule-failed']);
  });

  it('brings the first rule', async () => {
    const rig = await watching({});
    edit(rig, { rules: { slow } });
    await rig.input(true, 10);
    expect(rig.output()).toBe(true);
  });

  it('is refused if it removes a device that a rule names', async () => {
    const rig = await watching({ slow });
    const devices = { ...rig.station.config.devices };
    delete devices.aux;
    expect(() => rig.station.reconfigure({ ...rig.station.config, devices })).toThrow(
      /change this rule too/,
    );
  });
});
