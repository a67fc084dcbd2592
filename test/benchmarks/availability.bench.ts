// A simulated month of bookings and faults: the reported availability beside the plant's own count.
// There is a booking in every three hours, and half of them meet a fault. Arguments: days, seed.
import { differences, FAULTS, runBookedDays } from '../operations/booked-days.js';
import { report } from './support.js';

const [days = 30, seed = 1] = process.argv.slice(2).map(Number);

function plan(_, random) {
  const fault = FAULTS[Math.floor(random.between(0, 2 * FAULTS.length))];
  return { lengthS: random.between(3600, 9000), fault, forS: Math.round(random.between(30, 900)) };
}

async function afterBlock(done, compare) {
  if (done % 8 !== 0) return;
  const { plantPct, plantOutages, reports } = await compare();
  const each = reports.map(
    ({ availabilityPct, whole }) =>
      `${availabilityPct.toFixed(4)} % (${differences(plantOutages, whole).length} differ)`,
  );
  console.error(
    `day ${done / 8}: ${plantPct.toFixed(4)} % and ${plantOutages.length} outages; reported ${each.join(', ')}`,
  );
}

const run = await runBookedDays({ seed, blocks: 8 * days, blockS: 3 * 3600, plan, afterBlock });
const { bookedS, plantPct, plantOutages } = run;
console.log(
  `${Math.round(bookedS / 3600)} h booked; the plant had ${plantOutages.length} outages, and ${plantPct.toFixed(4)} %`,
);
report(
  run.reports.flatMap(({ kind, availabilityPct, whole }) => {
    const wrong = differences(plantOutages, whole);
    for (const words of wrong) console.log(`${kind}: ${words}`);
    return [
      [
        `the ${kind}'s ${availabilityPct.toFixed(4)} % is off by`,
        1000 * Math.abs(availabilityPct - plantPct),
        10,
        'thousandths of a point',
      ],
      [`the ${kind}'s outages that differ in time or cause`, wrong.length, 0, ''],
    ];
  }),
);
