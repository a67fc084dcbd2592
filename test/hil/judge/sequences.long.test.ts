import { expect, it } from 'vitest';
import { runCampaign } from '../../../hil/judge/sequences/campaign.js';
import { FIRST_UNUSUAL_SEED } from '../../../hil/judge/sequences/stations.js';

// `npm run bench -- interlocks` runs 100,000.
it('passes a sequence on each of the stations that are drawn', { timeout: 900_000 }, async () => {
  const findings = [];
  const totals = await runCampaign({ firstSeed: 81, count: 1009 }, (found) => findings.push(found));
  expect(findings).toEqual([]);
  expect(totals.switchMoves).toBeGreaterThan(50);
});

it('passes sequences on ships, vehicles and other geometries', { timeout: 900_000 }, async () => {
  const findings = [];
  const campaign = { firstSeed: FIRST_UNUSUAL_SEED, count: 100 };
  const totals = await runCampaign(campaign, (found) => findings.push(found));
  expect(findings).toEqual([]);
  expect(totals.radiatedS).toBeGreaterThan(0.1 * totals.simulatedS);
});
