import { z } from 'zod';
import type { Cancel } from '../../src/core/clock.js';
import type { Station } from '../../src/station/types.js';
import type { Bench } from './bench.js';
import type { EventInput } from './event-spec.js';

const ANTENNA = 'dish';

interface Upset {
  readonly label: string;
  readonly durationS: number;
  readonly event: (station: Station) => EventInput;
}

const UPSETS = {
  rain: {
    label: 'Rain',
    durationS: 90,
    event: () => ({ type: 'fade', antenna: ANTENNA, depthDb: 8 }),
  },
  gust: {
    label: 'A gust',
    durationS: 15,
    event: () => ({ type: 'gust', antenna: ANTENNA, hpbwPct: 60 }),
  },
  storm: {
    label: 'A storm wind',
    durationS: 30,
    event: () => ({ type: 'signal', device: 'wind', name: 'windSpeedMS', value: 27 }),
  },
  'amplifier-fault': {
    label: 'An amplifier fault',
    durationS: 60,
    event: ({ points }) => ({
      type: 'signal',
      device: points.get('chains.uplink.amplifier')?.value === 'hpa-b' ? 'hpa-b' : 'hpa-a',
      name: 'fault',
      value: 'power supply',
    }),
  },
  cable: {
    label: 'A pulled drive cable',
    durationS: 15,
    event: () => ({ type: 'cable', device: 'drive', state: 'cut' }),
  },
} satisfies Record<string, Upset>;

type UpsetName = keyof typeof UPSETS;

/** Lets an operator upset the demo's plant, and keeps the plant told which satellite is wanted. */
export function addDemoControls(station: Station, bench: Bench): Cancel {
  const running = new Map<UpsetName, Cancel>();
  const endAll = (): void => {
    for (const end of running.values()) end();
    running.clear();
  };
  station.gate.register({
    type: 'demo-event',
    summary: 'Make something happen to the simulated plant; "clear" ends it all',
    fields: { event: z.enum([...(Object.keys(UPSETS) as UpsetName[]), 'clear']) },
    run({ event: name }) {
      if (name === 'clear') return endAll();
      const { durationS, event }: Upset = UPSETS[name];
      running.get(name)?.();
      running.set(name, bench.inject({ ...event(station), durationS } as EventInput));
    },
  });
  station.addQuery({
    name: 'demo',
    summary: 'What the demo-event command can cause',
    fields: {},
    run: () =>
      Object.entries(UPSETS).map(([event, { label, durationS }]) => ({ event, label, durationS })),
  });
  for (const antenna of station.antennas.all()) {
    antenna.onOrder((order) => {
      if (order.kind !== 'track') return;
      bench.plant.antenna(antenna.id).target = bench.plant.satellites.get(order.targetId) ?? null;
    });
  }
  return endAll;
}

/** The order that shows the demo off. A station with a stored order or a hold is left alone. */
export function startDemoTracking(station: Station, bench: Bench): void {
  const antenna = station.antennas.get(ANTENNA);
  if (antenna.order.kind !== 'stop') return;
  const target = bench.plant.assignments.get(ANTENNA);
  void station.gate.submit(
    { type: 'track', antenna: ANTENNA, target, mode: bench.scenario.spec.mode },
    { channel: 'script', name: 'demo', role: 'operator' },
  );
}
