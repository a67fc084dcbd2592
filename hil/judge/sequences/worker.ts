// One process of the benchmark. It is given its campaign as JSON, and reports to its parent.
import { type Campaign, runCampaign } from './campaign.js';

const campaign = JSON.parse(process.argv[2] ?? '') as Campaign;
const totals = await runCampaign(campaign, (finding) => process.send?.({ finding }));
const { user, system } = process.cpuUsage();
process.send?.({ totals: { ...totals, cpuS: (user + system) / 1e6 } });
