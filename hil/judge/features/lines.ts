import type { AskedOfAntenna } from '../asked/antenna.js';
import type { Case } from '../case.js';
import type { Feature } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import type { Cost, Trouble } from '../troubles.js';
import { drivenBy, withOptions } from './traits.js';

/** A request that is lost holds its line for a time-out, and its unit rests for another. */
const LOST_REQUEST_MS = 600;
/** A unit that is silent for less than this is not yet taken to be offline. */
const BRIEF_S = 0.8;
/** With the reaction time of a mute, this makes the 2 s in which a dead connection is replaced. */
const HALF_OPEN_MS = 1750;

/** What trouble with a device may cost. */
function costOf(device: string, { antennas, chains, deck }: Case): Cost {
  if (deck.devices.includes(device)) return 'passing';
  const owners = [...antennas.values()].map(({ config }) => config);
  if (owners.some(({ rotator, receiver }) => device === rotator || device === receiver))
    return 'passing';
  const isRf = [...chains.values()].some(
    ({ amplifiers, switchModules, config }) =>
      amplifiers.includes(device) || switchModules.length > 0 || config.permit !== undefined,
  );
  return isRf ? 'chain' : 'carrier';
}

/** A search that the rotator's line cuts short has failed, and leaves a doubt. */
function watchSearch(antenna: AskedOfAntenna, known: Case): void {
  const { shown, config } = antenna;
  const wasLocked = shown.basis() === 'beacon';
  known.follow(() => {
    antenna.mayBeDoubted ||=
      shown.phase() === 'coasting' && shown.basis() === 'doubted' && !wasLocked;
    return known.evidence.nowMs > known.troubles.hinderedUntilMs(config.rotator);
  });
}

/** A fault of a line hinders every device on it. */
export function sufferOnLine(device: string, trouble: Partial<Trouble>, known: Case): () => void {
  const { devices } = known.evidence.config;
  const hinders = Object.keys(devices).filter((id) => devices[id]?.port === devices[device]?.port);
  const ends = hinders.map((id) =>
    known.suffer({ cost: costOf(id, known), hinders: [id], ...trouble }),
  );
  for (const antenna of known.antennas.values()) {
    const watchers = [antenna.config.receiver, ...known.deck.sensors];
    if (hinders.some((id) => watchers.includes(id))) antenna.mayBeDoubted = true;
    if (hinders.includes(antenna.config.rotator ?? '')) watchSearch(antenna, known);
    for (const chain of known.chainsOf(antenna)) chain.spareSpent ||= chain.carries(device);
  }
  return () => ends.forEach((end) => end());
}

/** It is a mute that has the connection replaced so soon, and a grace puts that mute off. */
function sufferHalfOpen(device: string, known: Case): () => void {
  // A unit that was silent already gives no sign of it, and its connection is tried ever less often.
  if (known.troubles.isSilent(device))
    return sufferOnLine(device, { lingersMs: REACTION_MS.firstReadings }, known);
  for (const { amplifiers, config } of known.chains.values()) {
    const graceMs = 1000 * (config.interlocks['amplifier-offline']?.graceS ?? 0);
    if (graceMs > 0 && amplifiers.includes(device))
      known.suffer({ cost: 'chain', lastsMs: HALF_OPEN_MS + graceMs });
  }
  return sufferOnLine(device, { lastsMs: HALF_OPEN_MS }, known);
}

/** `rotctld` is given longer for an answer, since another program stands before the rotator. */
function lingersMs({ device = '', durationS = Infinity }, { evidence }: Case): number {
  const isBrief = durationS < BRIEF_S && evidence.config.devices[device]?.driver !== 'rotctld';
  return isBrief ? LOST_REQUEST_MS : REACTION_MS.firstReadings;
}

function drawDevice(draw: Draw): string {
  const { rotator = draw.amplifier() } = draw.antennaKeys;
  return draw.pick([
    rotator,
    rotator,
    draw.amplifier(),
    draw.pick(Object.keys(draw.config.devices)),
  ]);
}

export const lines: Feature = {
  traits: [
    {
      name: 'adapter that echoes',
      chance: 0.1,
      fits: drivenBy('io', 'waveshare-io'),
      keys: withOptions('io', { echo: true }),
    },
    {
      name: 'serial servers',
      chance: 0.25,
      keys: {
        station: {
          devices: { rotor: { port: 'tcp://rotor:4001' }, 'hpa-a': { port: 'tcp://hpa:4001' } },
        },
      },
    },
    {
      name: 'rotator that resets on open',
      chance: 0.08,
      fits: (has) =>
        drivenBy('rotor', 'easycomm2')(has) && has('station.devices.rotor.port') === undefined,
      keys: withOptions('rotor', { resetsOnOpen: true, bootS: 1 }),
    },
    {
      name: 'slow amplifier',
      chance: 0.1,
      fits: drivenBy('hpa-a', 'comtech', 'paradise'),
      keys: {
        station: { devices: { 'hpa-a': { timeoutMs: 600 } } },
        plant: { devices: { 'hpa-a': { answerMs: 400 } } },
      },
    },
  ],
  faults: {
    cable(event, known) {
      if (event.state === 'half-open') return sufferHalfOpen(event.device, known);
      const isCut = event.state === 'cut';
      const lingers = isCut
        ? lingersMs(event, known)
        : REACTION_MS.firstReadings + known.evidence.bootMs(event.device);
      return sufferOnLine(event.device, { silences: true, lingersMs: lingers }, known);
    },
    garble: (event, known) =>
      sufferOnLine(event.device, { lingersMs: lingersMs(event, known) }, known),
    lose: (event, known) =>
      sufferOnLine(event.device, { lingersMs: lingersMs(event, known) }, known),
    delay: (event, known) =>
      sufferOnLine(event.device, { lingersMs: event.byMs + lingersMs(event, known) }, known),
    signal(event, known) {
      if (event.name !== 'powered') return;
      return sufferOnLine(
        event.device,
        { silences: true, lingersMs: REACTION_MS.firstReadings },
        known,
      );
    },
  },
  moves: [
    {
      name: 'cable',
      kind: 'strike',
      weight: 4,
      play: (draw) =>
        draw.fault({
          type: 'cable',
          device: drawDevice(draw),
          state: draw.pick(['cut', 'cut', 'unplugged'] as const),
        }),
    },
    {
      name: 'half-open link',
      kind: 'strike',
      weight: 3,
      fits: ({ config }) =>
        Object.values(config.devices).some(({ port }) => port.startsWith('tcp:')),
      play(draw) {
        const served = Object.entries(draw.config.devices).filter(([, { port }]) =>
          port.startsWith('tcp:'),
        );
        draw.fault({ type: 'cable', device: draw.pick(served)[0], state: 'half-open' }, 10);
      },
    },
    {
      name: 'noise',
      kind: 'strike',
      weight: 3,
      play(draw) {
        const device = drawDevice(draw);
        draw.fault({
          type: draw.pick(['garble', 'lose'] as const),
          device,
          fraction: draw.pick([0.3, 1]),
        });
      },
    },
    {
      name: 'late bytes',
      play(draw) {
        const of = draw.pick(['replies', 'requests'] as const);
        draw.fault({
          type: 'delay',
          device: drawDevice(draw),
          byMs: draw.pick([60, 400, 1200]),
          of,
        });
      },
    },
    {
      name: 'power cut',
      weight: 1.5,
      play: (draw) =>
        draw.signal(
          draw.chance(0.2) && draw.chainKeys.converter
            ? draw.chainKeys.converter
            : draw.amplifier(),
          'powered',
          false,
        ),
    },
  ],
};
