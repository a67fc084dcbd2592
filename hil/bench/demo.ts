import { z } from 'zod';
import type { Cancel } from '../../src/core/clock.js';
import type { Station } from '../../src/assembly/types.js';
import type { Bench } from './bench.js';
import type { EventInput } from './event-spec.js';

const ANTENNA = 'dish';
const SCRIPT = { channel: 'script', name: 'demo', role: 'operator' } as const;

interface Upset {
  readonly label: string;
  readonly durationS: number;
  readonly event: (station: Station) => EventInput;
}

/** The unit that the first chain's carrier passes now. */
function onLine({ config, points, devices }: Station, role: 'amplifier' | 'converter'): string {
  const [id, chain] = Object.entries(config.chains)[0] ?? [];
  const path = (points.get(`chains.${id}.path`)?.value ?? []) as string[];
  return path.find((unit) => devices.has(unit) && devices.get(unit)[role]) ?? chain?.[role] ?? '';
}

const ASHORE = {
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
    event: (station) => ({
      type: 'signal',
      device: onLine(station, 'amplifier'),
      name: 'fault',
      value: 'power supply',
    }),
  },
  'converter-fault': {
    label: 'A converter fault',
    durationS: 60,
    event: (station) => ({
      type: 'signal',
      device: onLine(station, 'converter'),
      name: 'fault',
      value: 'oscillator',
    }),
  },
  door: {
    label: 'An open radome door',
    durationS: 15,
    event: () => ({ type: 'signal', device: 'io', name: 'input4', value: true }),
  },
  cable: {
    label: 'A pulled drive cable',
    durationS: 15,
    event: () => ({ type: 'cable', device: 'drive', state: 'cut' }),
  },
} satisfies Record<string, Upset>;

const AT_SEA = {
  turn: {
    label: 'A turn to starboard',
    durationS: 32,
    event: () => ({ type: 'turn', byDeg: 90, rateDegS: 3 }),
  },
  storm: {
    label: 'A storm',
    durationS: 90,
    event: () => ({
      type: 'sea',
      roll: [{ amplitudeDeg: 15, periodS: 8 }],
      pitch: [{ amplitudeDeg: 6, periodS: 6 }],
    }),
  },
  'sensor-fault': {
    label: 'A failed motion sensor',
    durationS: 15,
    event: ({ config }) => ({
      type: 'signal',
      device: config.platform?.attitude ?? '',
      name: 'invalid',
      value: true,
    }),
  },
  rain: ASHORE.rain,
  'amplifier-fault': ASHORE['amplifier-fault'],
} satisfies Record<string, Upset>;

/** Lets an operator upset the demo's plant, and keeps the plant told which satellite is wanted. */
export function addDemoControls(station: Station, bench: Bench): Cancel {
  const upsets: Record<string, Upset> = bench.plant.platform ? AT_SEA : ASHORE;
  const running = new Map<string, Cancel>();
  const endAll = (): void => {
    for (const end of running.values()) end();
    running.clear();
  };
  station.gate.register({
    type: 'demo-event',
    summary: 'Make something happen to the simulated plant; "clear" ends it all',
    fields: { event: z.enum([...Object.keys(upsets), 'clear']) },
    run({ event: name }) {
      const upset = upsets[name];
      if (upset === undefined) return endAll();
      const event = upset.event(station);
      // A turn ends by itself, on its new course.
      const lasting = event.type === 'turn' ? {} : { durationS: upset.durationS };
      running.get(name)?.();
      running.set(name, bench.inject({ ...event, ...lasting }));
    },
  });
  station.addQuery({
    name: 'demo',
    summary: 'What the demo-event command can cause',
    fields: {},
    run: () =>
      Object.entries(upsets).map(([event, { label, durationS }]) => ({ event, label, durationS })),
  });
  for (const antenna of station.antennas.all()) {
    antenna.onOrder((order) => {
      if (order.kind !== 'track') return;
      bench.plant.antenna(antenna.id).target = bench.plant.satellites.get(order.targetId) ?? null;
    });
  }
  return endAll;
}

/** Gives the scenario's orders, unless the station has resumed one of its own. */
export function startDemoTracking(station: Station, bench: Bench): Cancel {
  const { clock, gate } = station;
  const resumed = station.antennas.get(ANTENNA).order.kind !== 'stop';
  const timers = (resumed ? [] : bench.scenario.spec.events).flatMap((event) =>
    event.type === 'command'
      ? [
          clock.setTimeout(
            () => void gate.submit(event.command, SCRIPT),
            1000 * Math.min(...[event.atS].flat()),
          ),
        ]
      : [],
  );
  return () => timers.forEach((timer) => clock.clearTimeout(timer));
}
