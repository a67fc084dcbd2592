import { simRig } from '../../support/rig.js';

export const closed = (input = 1) => ({ point: `devices.aux.input${input}`, equals: true });
export const relay = (value, number = 1) => ({
  type: 'set',
  device: 'aux',
  point: `relay${number}`,
  value,
});
export const transmit = (on) => ({ type: 'transmit', chain: 'uplink', on });

/** A dish on its satellite, with an amplifier and a spare I/O module, a second after its start. */
export async function withRules(rules, more = {}) {
  const rig = await simRig('drift', {
    mode: 'program',
    station: {
      devices: { hpa: { driver: 'comtech', baud: 38_400 }, aux: { driver: 'waveshare-io' } },
      chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
      rules,
      ...more,
    },
    plant: { satellites: { bird: { driftDegMin: 0, startErrorHpbw: 0 } } },
  });
  await rig.advance(1);
  const [first] = Object.keys(rules);
  return Object.assign(rig, {
    rule: (id = first) => rig.station.snapshot().rules[id],
    tell: (verb, rule = first) => rig.command({ type: `rule-${verb}`, rule }),
    runs: () => rig.journal.filter(({ type }) => type === 'rule-started').length,
    output: (number = 1) => rig.signals('aux').get(`relay${number}`),
    radiating: () => rig.signals('hpa').get('radiating'),
    /** Sets an input, and lets time pass. */
    async input(value, seconds = 1, number = 1) {
      rig.signals('aux').set(`input${number}`, value);
      await rig.advance(seconds);
    },
  });
}

/** The same, once its rules have begun to watch. */
export async function watching(rules, more) {
  const rig = await withRules(rules, more);
  await rig.advance(5);
  return rig;
}
