import type { EventOf } from '../../bench/event-spec.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case } from '../case.js';
import type { Feature } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import { drivenBy, withOptions } from './traits.js';

/** A poll and its answer. */
const READ_MS = 600;
/** A fault that lasts this long is read, and a spare takes over. */
const SURE_FAULT_S = 2;

/** A person's mute stands, once the station has had the chance to tell it from its own. */
function hearPanelMute(chain: AskedOfChain, device: string, known: Case): void {
  const { evidence, troubles } = known;
  const { request, shown } = chain;
  const atMs = evidence.nowMs;
  const isPlain = (): boolean =>
    chain.request === request &&
    chain.onLine === device &&
    (shown.inhibits() as string[]).length === 0 &&
    troubles.outOfReachUntilMs(device) < atMs;
  if (!chain.truth.radiating || shown.transmitting() !== true || !isPlain()) return;
  known.follow(() => {
    if (!isPlain()) return true;
    if (evidence.nowMs < atMs + READ_MS + chain.slowMs) return false;
    chain.forbid('it was muted at its front panel');
    return true;
  });
}

/** An amplifier comes on with no word from the station, which learns of that at its next poll. */
function comeOnUnasked(chain: AskedOfChain, device: string, known: Case): () => void {
  chain.switchExcusedUntilMs = Math.max(
    chain.switchExcusedUntilMs,
    known.evidence.nowMs + REACTION_MS.temperature,
  );
  return known.suffer({ cost: 'reset', hinders: [device], lastsMs: REACTION_MS.amplifier });
}

/** A first fault of this unit costs its chain a changeover at most. */
function isCovered({ config, truth }: AskedOfChain, device: string, { evidence }: Case): boolean {
  if (config.phaseCombinedWith)
    return [config.amplifier, config.phaseCombinedWith].includes(device);
  const { switchgear } = evidence;
  const place = truth.places.find((each) => switchgear.choicesFor(each).includes(device)) ?? '';
  return switchgear.ladderOf(place) !== undefined && config.switch?.automatic !== false;
}

function noteSignal(event: EventOf<'signal'>, known: Case): (() => void) | void {
  const { device } = event;
  const chains = [...known.chains.values()];
  // A modem with no spare is left to the feature for levels.
  const concerned = chains.filter(
    (chain) =>
      chain.carries(device) && (chain.config.modem !== device || isCovered(chain, device, known)),
  );
  if (concerned.length === 0) return;
  const hasSpare = chains.every((chain) => !chain.spareSpent && known.isFit(chain.antenna));
  const ends = concerned.map((chain) => noteOnChain(event, chain, hasSpare, known));
  return () => ends.forEach((end) => end?.());
}

function noteOnChain(
  event: EventOf<'signal'>,
  chain: AskedOfChain,
  hasSpare: boolean,
  known: Case,
): (() => void) | void {
  const { device, name, durationS = Infinity } = event;
  const hinders = [device];
  chain.spareSpent = true;
  switch (name) {
    case 'powered':
      return;
    case 'stuckOn':
      return known.suffer({ cost: 'reset', hinders, lingersMs: REACTION_MS.firstReadings });
    case 'panelMute':
      chain.panelMutedAtMs = known.evidence.nowMs;
      hearPanelMute(chain, device, known);
      return known.suffer({ cost: 'reset', lastsMs: REACTION_MS.shown });
    case 'panelUnmute':
      return comeOnUnasked(chain, device, known);
    default: {
      const failsOver =
        name === 'fault' &&
        hasSpare &&
        durationS >= SURE_FAULT_S &&
        isCovered(chain, device, known);
      const groups = Object.values(known.evidence.config.redundancy);
      const lingersMs = 1000 * Math.max(0, ...groups.map(({ returnAfterS = 0 }) => returnAfterS));
      const end = known.suffer({ cost: failsOver ? 'passing' : 'reset', lingersMs });
      if (failsOver) chain.antenna.mayNeedReset = true;
      const fromMs = known.evidence.nowMs;
      chain.heldOff++;
      return () => {
        chain.heldOff--;
        // A mute that failed meanwhile shows only now.
        const wasDeaf = known.troubles.hinderedUntilMs(device) > fromMs;
        const pinUnmutes = name === 'permit' && known.evidence.hasHabit(device, 'mutePinUnmutes');
        if (wasDeaf || pinUnmutes) comeOnUnasked(chain, device, known);
        // The amplifier may be on for another carrier, and the station must first read of this.
        if (name === 'muted' && chain.sharesAmplifier)
          chain.endedAtMs = known.evidence.nowMs + REACTION_MS.amplifier;
        end();
      };
    }
  }
}

const press = (draw: Draw, name: string): void =>
  draw.add({ type: 'signal', device: draw.amplifier(), name, value: true });

export const amplifierFaults: Feature = {
  traits: [
    {
      name: 'mute pin ignored',
      chance: 0.15,
      fits: drivenBy('hpa-a', 'comtech'),
      keys: withOptions('hpa-a', { ignoresMutePin: true }),
    },
    {
      name: 'mute pin unmutes',
      chance: 0.15,
      fits: drivenBy('hpa-a', 'comtech'),
      keys: withOptions('hpa-a', { mutePinUnmutes: true }),
    },
    {
      name: 'amplifier on at the start',
      chance: 0.08,
      keys: withOptions('hpa-a', { startsOn: true }),
    },
  ],
  faults: { signal: noteSignal },
  moves: [
    {
      name: 'amplifier fault',
      weight: 2,
      play: (draw) => draw.signal(draw.amplifier(), 'fault', 'power supply'),
    },
    { name: 'hot amplifier', play: (draw) => draw.signal(draw.amplifier(), 'temperatureC', 88) },
    { name: 'amplifier stuck on', play: (draw) => draw.signal(draw.amplifier(), 'stuckOn', true) },
    {
      name: 'front panel',
      weight: 2,
      play: (draw) => press(draw, draw.chance(0.7) ? 'panelMute' : 'panelUnmute'),
    },
    {
      name: 'mute input',
      fits: ({ chainKeys }) => chainKeys.permit === undefined,
      play: (draw) => draw.signal(draw.amplifier(), 'permit', false),
    },
    {
      name: 'converter',
      weight: 4,
      fits: ({ chainKeys }) => chainKeys.converter !== undefined,
      play(draw) {
        const { converter = '' } = draw.chainKeys;
        if (draw.chance(0.6)) draw.signal(converter, 'muted', true);
        else draw.signal(converter, 'fault', 'synthesiser');
      },
    },
  ],
};
