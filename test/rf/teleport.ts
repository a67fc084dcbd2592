import { simRig } from '../support/rig.js';
import { merged } from './uplink.js';

export const nothing = (...ids) => Object.fromEntries(ids.map((id) => [id, null]));

export const NO_LNBS = {
  devices: nothing('supply-h', 'supply-v', 'supply-s', 'rx'),
  ...nothing('lnbs', 'downlinks'),
  redundancy: { lnbs: null },
};

export const NO_SPARE_CONVERTERS = {
  devices: nothing('up-hs', 'up-vs'),
  redundancy: nothing('converters-h', 'converters-v'),
};

export const NO_SPARE_AMPLIFIER = { devices: { 'hpa-s': null }, redundancy: { hpas: null } };

/** The `rf-redundancy` scenario with no events, no amplifier that returns by itself, and `layers`. */
export async function teleportRig(layers = [], plantDevices = {}) {
  const station = layers.reduce(merged, { redundancy: { hpas: { returnAfterS: null } } });
  const gone = Object.keys(station.devices ?? {}).filter((id) => station.devices[id] === null);
  const plant = { devices: { ...nothing(...gone), ...plantDevices } };
  const rig = await simRig('rf-redundancy', { station, plant, events: [], expect: null });
  await rig.advance(3);
  return Object.assign(rig, {
    rf: (chain) => rig.bench.rf.chains.get(chain),
    state: () => rig.station.snapshot(),
    transmit: (chain, on = true) => rig.command({ type: 'transmit', chain, on }),
    fail: (device) => rig.inject({ type: 'signal', device, name: 'fault', value: 'power supply' }),
    cut: (device) => rig.inject({ type: 'cable', device, state: 'cut' }),
    changeOver: (unit, to) => rig.command({ type: 'change-over-unit', unit, to }),
    /** What is really in a unit's place. */
    inPlaceOf: (unit) => rig.bench.rf.switchgear.inPlaceOf(unit),
  });
}

export async function allOnAir(layers = [], plantDevices = {}) {
  const rig = await teleportRig(layers, plantDevices);
  for (const chain of rig.bench.rf.chains.keys()) await rig.transmit(chain);
  await rig.advance(1.5);
  return rig;
}
