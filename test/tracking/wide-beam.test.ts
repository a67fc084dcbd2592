import { describe, expect, it } from 'vitest';
import { simRig } from '../support/rig.js';
import { controllerOf, errorPct, events, untilPhase } from './support.js';

/** A proof counts within this of the peak. */
const MAIN_LOBE_PCT = 30;
const WIDE = { receiver: 'horn', beamwidthDeg: 8, lockThresholdDbm: -92 };

/** A 1° beam whose satellite is far outside its own search of 4 beamwidths. */
const farOff = (wideBeam, startErrorHpbw = 9) => ({
  mode: 'step',
  station: {
    devices: { horn: { driver: 'level-line' } },
    antennas: { dish: { beamwidthDeg: 1, lockThresholdDbm: -95, wideBeam } },
  },
  plant: { satellites: { bird: { startErrorHpbw, driftDegMin: 0 } } },
});

describe('a wide beam', () => {
  it('finds a beacon that the narrow one cannot, and hands it over', async () => {
    const rig = await simRig('drift', farOff(WIDE));
    const { status } = controllerOf(rig);
    await rig.until(() => events(rig, 'handed-over').length > 0, 120);
    expect([status.phase, status.basis === 'beacon']).toEqual(['acquiring', false]);
    await untilPhase(rig, 'tracking', 120);
    expect(status.basis).toBe('beacon');
    expect(errorPct(rig)).toBeLessThan(MAIN_LOBE_PCT);
  });

  it('leaves the search to the narrow one while its receiver is silent', async () => {
    const rig = await simRig('drift', farOff(WIDE, 2));
    rig.inject({ type: 'cable', device: 'horn', state: 'cut' });
    await untilPhase(rig, 'tracking', 180);
    expect(events(rig, 'not-handed-over')).toHaveLength(1);
    expect(errorPct(rig)).toBeLessThan(MAIN_LOBE_PCT);
  });

  it.each([
    [{ beamwidthDeg: 0.5 }, /wideBeam.beamwidthDeg: must be more than/],
    [{ receiver: 'beacon' }, /wideBeam.receiver: beacon already serves dish/],
  ])('is refused with %j', async (keys, message) => {
    const setup = farOff({ ...WIDE, ...keys });
    if (keys.receiver) setup.station.devices = {};
    await expect(simRig('drift', setup)).rejects.toThrow(message);
  });
});
