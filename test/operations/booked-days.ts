// Bookings and faults drawn by seed, with what the plant really radiated beside what is reported.
import { Random } from '../../src/core/random.js';
import { recordedRig } from '../support/recorded-rig.js';

const KEYING_MS = 2000;
const iso = (utcMs) => new Date(utcMs).toISOString();
const signal = (name, value, durationS) => ({
  type: 'signal',
  device: 'hpa-a',
  name,
  value,
  durationS,
});

/** One amplifier on slow lines, which a month can be simulated on in minutes. */
const STATION = {
  site: null,
  chains: { uplink: { standby: null, switch: null, permit: null } },
  devices: { 'hpa-b': null, io: null, rotor: { baud: 600 }, 'hpa-a': { pollMs: 1000 } },
  services: {
    news: {
      antenna: 'dish',
      target: 'bird',
      mode: 'step',
      carriers: { uplink: { attenuationDb: 10 } },
    },
  },
};
const PLANT = { antennas: { dish: { receiver: { sampleMs: 500 } } } };

/** Each lasts about `forS`. `category` is what its outage must be put down to at first. */
export const FAULTS = [
  {
    name: 'an amplifier fault',
    category: 'equipment',
    rekeyed: true,
    events: (forS) => [signal('fault', 'power supply', forS)],
  },
  {
    name: 'a silent rotator',
    category: 'equipment',
    events: (forS) => [{ type: 'cable', device: 'rotor', state: 'cut', durationS: forS }],
  },
  {
    name: 'rain',
    category: 'rain',
    events: (forS) => [{ type: 'fade', depthDb: 30, rampS: 30, durationS: forS + 90 }],
  },
  {
    name: 'no beacon',
    category: 'equipment',
    events: (forS) => [{ type: 'outage', durationS: forS + 40 }],
  },
  {
    name: 'a power cut',
    category: 'unknown',
    rekeyed: true,
    events: (forS) => [
      { type: 'restart', crash: true, downS: forS },
      signal('powered', false, forS),
    ],
  },
];

/** The parts of the booked spans in which the plant did not radiate. */
function silences(booked, radiated) {
  return booked.flatMap(({ fromMs, toMs, fault }) => {
    const found = [];
    let atMs = fromMs;
    for (const [onMs, offMs] of [...radiated, [toMs, Infinity]]) {
      if (offMs <= atMs || atMs >= toMs) continue;
      if (onMs > atMs)
        found.push({ fromMs: atMs, toMs: Math.min(onMs, toMs), fault, atStart: atMs === fromMs });
      atMs = offMs;
    }
    return found;
  });
}

/** One outage of the plant may be reported in parts, as when unknown time is followed by a lost carrier. */
function joined(outages) {
  const whole = [];
  for (const { from, to, category } of outages) {
    if (whole.at(-1)?.toMs === Date.parse(from)) whole.at(-1).toMs = Date.parse(to);
    else whole.push({ fromMs: Date.parse(from), toMs: Date.parse(to), category });
  }
  return whole;
}

/** `plan(block, random)` gives a booking's `lengthS`, and its `fault` and `forS` if it has one. */
export async function runBookedDays({ seed, blocks, blockS, plan, afterBlock }) {
  const keys = { mode: 'manual', seed, events: [], station: STATION, plant: PLANT };
  const station = await recordedRig('rf-uplink', keys);
  const { rig, clock, command, ask } = station;
  const random = new Random(seed);
  const truth = rig.bench.rf.chains.get('uplink');
  const radiated = [];
  truth.changed.add(() => {
    if (truth.radiating) radiated.push([clock.utcMs(), Infinity]);
    else radiated.at(-1)[1] = clock.utcMs();
  });
  const goTo = (utcMs) => clock.advance(Math.max(0, utcMs - clock.utcMs()));
  const send = async (sent) => {
    const result = await command(sent);
    if (!result.ok) throw new Error(`${iso(clock.utcMs())} ${sent.type}: ${result.error.message}`);
  };

  await station.advance(5);
  const startMs = clock.utcMs();
  const booked = [];
  async function compare() {
    const lengthOf = (spans) => spans.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
    const silent = silences(booked, radiated);
    const { subjects } = await ask('availability-report', { from: iso(startMs) });
    return {
      bookedS: lengthOf(booked) / 1000,
      plantPct: 100 * (1 - lengthOf(silent) / lengthOf(booked)),
      plantOutages: silent.filter(
        ({ atStart, fromMs, toMs }) => !atStart || toMs - fromMs > KEYING_MS,
      ),
      reports: subjects.map((subject) => ({ ...subject, whole: joined(subject.outages) })),
    };
  }

  for (let block = 0; block < blocks; block++) {
    const { lengthS, fault, forS } = plan(block, random);
    const fromMs = startMs + (block * blockS + 150) * 1000 + Math.round(random.between(0, 1000));
    const toMs = fromMs + Math.round(lengthS * 1000);
    booked.push({ fromMs, toMs, fault });
    await send({ type: 'book', service: 'news', from: iso(fromMs), to: iso(toMs) });
    if (fault) {
      await goTo(fromMs + Math.round(random.between(0.1, 0.2) * (toMs - fromMs)));
      for (const event of fault.events(forS)) rig.inject(event);
      await station.advance(forS + 15);
    }
    if (fault?.rekeyed) {
      await send({ type: 'reset', chain: 'uplink' });
      await station.advance(3);
      await send({ type: 'transmit', chain: 'uplink', on: true });
    }
    await goTo(toMs + 5000);
    await send({ type: 'reset', chain: 'uplink' });
    await goTo(startMs + (block + 1) * blockS * 1000);
    await afterBlock?.(block + 1, compare);
  }

  const result = await compare();
  await station.close();
  return result;
}

/** In words, each way in which the reported outages are not the plant's. */
export function differences(plantOutages, reported) {
  const matches = (real, told) => {
    // The record ends up to 3 s before a power cut, and resumes once start-up has read the amplifier.
    const [fromMs, toMs] = told.category === 'unknown' ? [4000, 2000] : [1500, 1500];
    return Math.abs(real.fromMs - told.fromMs) < fromMs && Math.abs(real.toMs - told.toMs) < toMs;
  };
  const words = ({ fromMs, toMs }) => `${iso(fromMs)} for ${(toMs - fromMs) / 1000} s`;
  return [
    ...plantOutages.flatMap((real) => {
      const told = reported.find((other) => matches(real, other));
      if (!told) return `not reported: ${words(real)} (${real.fault?.name})`;
      return told.category === real.fault?.category
        ? []
        : `${real.fault?.name} as ${told.category}: ${words(real)}`;
    }),
    ...reported
      .filter((told) => !plantOutages.some((real) => matches(real, told)))
      .map((told) => `never happened: ${words(told)} (${told.category})`),
  ];
}
