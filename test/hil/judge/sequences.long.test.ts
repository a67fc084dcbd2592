import { expect, it } from 'vitest';
import { runCampaign } from '../../../hil/judge/sequences/campaign.js';

// `npm run bench -- interlocks` runs 100,000.
it('passes a sequence on each of the stations that are drawn', { timeout: 900_000 }, async () => {
  const findings = [];
  const totals = await runCampaign({ firstSeed: 81, count: 1009 }, (found) => findings.push(found));
  expect(findings).toEqual([]);
  expect(totals.switchMoves).toBeGreaterThan(50);
});
