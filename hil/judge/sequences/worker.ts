// One process of the benchmark. It is given its campaign as JSON, and reports to its parent.
import { z } from 'zod';
import { type Campaign, runCampaign } from './campaign.js';

// Each station has schemas of its own, and uses them too seldom for compiling them to pay.
z.config({ jitless: true });
const campaign = JSON.parse(process.argv[2] ?? '') as Campaign;
const totals = await runCampaign(
  campaign,
  (finding) => process.send?.({ finding }),
  () => process.send?.({}),
);
const { user, system } = process.cpuUsage();
process.send?.({ totals: { ...totals, cpuS: (user + system) / 1e6 } });
