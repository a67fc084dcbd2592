import { expect, test } from 'vitest';
import { differences, FAULTS, runBookedDays } from './booked-days.js';

test("bookings with each kind of fault give the plant's own outages", async () => {
  const plan = (block) => ({ lengthS: 600, fault: FAULTS[block], forS: 30 });
  const run = await runBookedDays({ seed: 1, blocks: FAULTS.length, blockS: 770, plan });
  expect(run.plantOutages).toHaveLength(FAULTS.length);
  expect(run.reports.map(({ id }) => id)).toEqual(['news', 'uplink']);
  for (const { whole, availabilityPct } of run.reports) {
    expect(differences(run.plantOutages, whole)).toEqual([]);
    expect((Math.abs(availabilityPct - run.plantPct) / 100) * run.bookedS).toBeLessThan(8);
  }
});
