import { expect, it } from 'vitest';
import { simRig } from '../support/rig.js';

it.each(['rf-uplink', 'rf-stuck', 'rf-tube', 'rf-site', 'rf-fade'])(
  '%s meets its checks',
  async (name) => {
    const rig = await simRig(name);
    await rig.advance(rig.bench.durationS);
    const { checks } = rig.bench.results();
    expect(checks.length).toBeGreaterThan(5);
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  },
);
