import { merged } from '../rf/uplink.js';
import { simRig } from '../support/rig.js';

export const CALM = { pitchDeg: 0, rollDeg: 0, speedMS: 0, roll: [], pitch: [], yaw: [] };
export const STORM = {
  roll: [{ amplitudeDeg: 15, periodS: 8 }],
  pitch: [{ amplitudeDeg: 8, periodS: 6 }],
};
export const withDish = (dish) => ({ station: { antennas: { dish } } });
export const withSensor = (sensor) => ({ plant: { devices: { mru: { options: { sensor } } } } });

/** The `ship` scenario with no events, heading north, so that the target is 27° off the port bow. */
export async function shipRig(mode, ...layers) {
  const plain = { plant: { platform: { headingDeg: 0 } }, score: { offAimDeg: null } };
  const keys = [plain, ...layers].reduce(merged);
  const rig = await simRig('ship', { mode, events: [], expect: null, ...keys });
  const rf = rig.bench.rf.chains.get('uplink');
  const errorDeg = () => rig.truth().errorDeg();
  return Object.assign(rig, {
    rf,
    errorDeg,
    chain: () => rig.station.snapshot().chains.uplink,
    fail: (name, value = true) => rig.inject({ type: 'signal', device: 'mru', name, value }),
    async onAir() {
      await rig.until(() => rig.antenna().phase === 'tracking', 200);
      await rig.command({ type: 'transmit', chain: 'uplink', on: true });
      await rig.until(() => rf.radiating, 20);
    },
    /** Looks every 20 ms until `done`, and gives the longest time for which RF left while `isBad`. */
    async longestOnAirS(isBad, done, limitS = 120) {
      let [runMs, longestMs] = [0, 0];
      for (let ms = 0; !done(ms / 1000); ms += 20) {
        if (ms > limitS * 1000) throw new Error(`not so after ${limitS} s: ${done}`);
        await rig.advance(0.02);
        runMs = rf.radiating && isBad() ? runMs + 20 : 0;
        longestMs = Math.max(longestMs, runMs);
      }
      return longestMs / 1000;
    },
  });
}
