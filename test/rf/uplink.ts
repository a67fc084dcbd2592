import { simRig } from '../support/rig.js';

/** One amplifier and nothing else: the least that a chain can be. */
export const MINIMAL = {
  devices: { 'hpa-b': null, io: null },
  chains: { uplink: { standby: null, switch: null, permit: null } },
  site: null,
};

export const merged = (below, above) =>
  above && typeof above === 'object' && !Array.isArray(above) && below
    ? {
        ...below,
        ...Object.fromEntries(Object.entries(above).map(([k, v]) => [k, merged(below[k], v)])),
      }
    : above;

/** The `rf-uplink` scenario with no events, its dish on the target, and `layers` over its station. */
export async function uplinkRig(layers = [], { mode = 'program', plant = {} } = {}) {
  const station = layers.reduce(merged, {});
  const rig = await simRig('rf-uplink', { mode, station, plant, events: [], expect: null });
  await rig.advance(1);
  const truth = rig.bench.rf.chains.get('uplink');
  return Object.assign(rig, {
    rf: truth,
    chain: () => rig.station.snapshot().chains.uplink,
    transmit: (on = true) => rig.command({ type: 'transmit', chain: 'uplink', on }),
    reset: () => rig.command({ type: 'reset', chain: 'uplink' }),
    signal: (device, name, value) => rig.inject({ type: 'signal', device, name, value }),
    cut: (device) => rig.inject({ type: 'cable', device, state: 'cut' }),
  });
}

export async function onAir(layers = [], options = {}) {
  const rig = await uplinkRig(layers, options);
  await rig.transmit();
  await rig.until(() => rig.rf.radiating, 240);
  await rig.advance(1);
  return rig;
}

export const withChain = (uplink) => ({ chains: { uplink } });
export const refusal = (code, words) => ({ ok: false, error: { code, message: words } });
