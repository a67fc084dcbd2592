import type { Life } from '../../bench/rig.js';
import type { Case } from '../case.js';
import { REACTION_MS } from '../reaction-times.js';
import type { AskedOfAntenna } from './antenna.js';
import type { AskedOfChain } from './chain.js';

/** The longest that a shutdown takes. */
const SHUTDOWN_MS = 3000;
/** From a command's first byte until its unit acts on it. */
const ON_THE_WIRE_MS = 50;

/** A stop that never reached the rotator dies with the process, unless a hold keeps it. */
function dropUnprovenStop(antenna: AskedOfAntenna, { troubles, evidence }: Case): void {
  const { stillSinceMs, held, config } = antenna;
  if (stillSinceMs === null || held) return;
  const sentMs = Math.max(
    stillSinceMs,
    antenna.pushedAtMs,
    troubles.outOfReachUntilMs(config.rotator),
  );
  if (evidence.nowMs < sentMs + REACTION_MS.stop) antenna.stillSinceMs = null;
}

/** What is asked of an antenna whose station starts from a disk that cannot be trusted. */
function forgetWithStorage(antenna: AskedOfAntenna, known: Case): void {
  antenna.holder = undefined;
  antenna.mayBeDoubted = true;
  antenna.slippedAtMs = null;
  antenna.orderExpected = false;
  for (const chain of known.chainsOf(antenna)) {
    chain.release();
    chain.muted = false;
  }
  if (known.storage === 'zeroed') return;
  // The disk may hold any order and any hold from before it failed.
  antenna.emergencyStop = antenna.lockOut = false;
  antenna.vouched = antenna.beaconHeard = true;
  antenna.order = { kind: 'unknown' };
  if (!known.storageFailing) antenna.stillSinceMs = null;
}

/** The last station's unmute may still be on the wire, and the new one sends none so soon. */
function forbidUnlessKeyed(chain: AskedOfChain, known: Case): void {
  const { request } = chain;
  const atMs = known.evidence.nowMs;
  chain.owed = false;
  known.follow(() => {
    if (chain.request !== request || chain.truth.radiating) return true;
    if (known.evidence.nowMs < atMs + ON_THE_WIRE_MS) return false;
    chain.forbid('it was off when the station started', atMs);
    return true;
  });
}

/** Start-up never turns RF on, but traffic that it finds may stay if nobody had muted it. */
function findCarrier(chain: AskedOfChain, known: Case): void {
  const { troubles, evidence } = known;
  const isSilentOnLine = (id: string): boolean =>
    troubles.isSilent(id) && chain.truth.exciter.onLine.includes(evidence.signals(id));
  // A unit that is out of reach or held off may come on by itself, with no word from us.
  const isHidden =
    troubles.hinderedUntilMs(chain.onLine) > evidence.nowMs ||
    chain.heldOff > 0 ||
    chain.sources.some(isSilentOnLine);
  if (!chain.truth.radiating && !isHidden) return forbidUnlessKeyed(chain, known);
  if (chain.request !== null || chain.muted || chain.antenna.held) return;
  const { kind, aim } = chain.antenna.order;
  if (known.storage === 'stale') chain.request = { aim: chain.presentAim(), turn: known.turn };
  else if (kind === 'track' && aim) chain.request = { aim, turn: known.turn };
}

/** A shutdown leaves no carrier on and no axis running, where their lines have let it. */
function judgeShutdown(known: Case): void {
  const { evidence, troubles } = known;
  const recentMs = evidence.nowMs - SHUTDOWN_MS;
  for (const chain of known.chains.values()) {
    const mayStay =
      chain.config.holdCarrierOnShutdown || troubles.hinderedUntilMs(chain.onLine) > recentMs;
    if (chain.truth.radiating && !mayStay) known.fail('radiation', chain.id, 'RF after a shutdown');
  }
  for (const antenna of known.antennas.values()) {
    const { id, config, dish } = antenna;
    if (config.steering === 'external' || troubles.hinderedUntilMs(config.rotator) > recentMs)
      continue;
    const atMs = evidence.nowMs;
    known.follow(() => {
      if (evidence.nowMs < atMs + REACTION_MS.stop) return false;
      const isExcused = known.startedAtMs >= atMs || antenna.pushedAtMs > recentMs;
      if (dish.moving && !isExcused) known.fail('motion', id, 'an axis moves after a shutdown');
      return true;
    });
  }
}

/** Gives the listener that follows the station through shutdowns, crashes and starts. */
export function followRestarts(known: Case): (life: Life) => void {
  const { evidence, antennas, chains } = known;
  const absence = { halts: true, lingersMs: REACTION_MS.firstReadings };
  known.troubles.begin({ ...absence, cost: 'nothing', lastsMs: 0 });
  const openPorts = (): void => {
    for (const id of Object.keys(evidence.config.devices)) {
      const lastsMs = evidence.bootMs(id);
      if (lastsMs > 0)
        known.suffer({
          cost: 'passing',
          hinders: [id],
          lastsMs,
          lingersMs: REACTION_MS.firstReadings,
        });
    }
  };
  openPorts();
  for (const chain of chains.values()) findCarrier(chain, known);
  let cameBack: (() => void) | undefined;

  const shutDown = (): void => {
    for (const chain of chains.values()) {
      chain.owed = false;
      if (!chain.config.holdCarrierOnShutdown) chain.forbid('the station was shut down');
    }
    for (const antenna of antennas.values()) antenna.orderOwed &&= antenna.order.kind === 'track';
  };

  const goDown = (): void => {
    if (!evidence.crashed) judgeShutdown(known);
    for (const antenna of antennas.values()) {
      dropUnprovenStop(antenna, known);
      const { kind, untilUtcMs } = antenna.order;
      // Only an operator's tracking order is kept for the next start.
      if (kind !== 'track' || untilUtcMs) antenna.orderExpected = antenna.orderOwed = false;
      for (const chain of known.chainsOf(antenna)) {
        chain.owed &&= chain.truth.radiating && antenna.orderOwed;
        // A start that had yet to hear its beacon leaves that doubt to the next.
        chain.owed &&= chain.shown.state() !== 'undecided' || antenna.shown.basis() !== 'doubted';
      }
    }
    if (known.storageFailing) known.storage = 'stale';
    cameBack = known.suffer({ ...absence, cost: 'passing' });
  };

  const start = (): void => {
    cameBack?.();
    openPorts();
    known.startedAtMs = evidence.nowMs;
    if (known.damaged && known.storage === 'sound') known.storage = 'zeroed';
    if (known.storageFailing) known.storage = 'stale';
    for (const antenna of antennas.values()) {
      if (known.storage !== 'sound') forgetWithStorage(antenna, known);
      // A wind stow that was stopped sets off again.
      if (antenna.config.windStow && antenna.mayNeedReset && !antenna.held)
        antenna.stillSinceMs = null;
    }
    for (const chain of chains.values()) {
      findCarrier(chain, known);
      // The relay lapses while the new station takes its first readings.
      if (chain.config.permit) chain.owed = false;
    }
    if (known.storage === 'sound') return;
    known.shelved.clear();
    known.suffer({ cost: 'all' });
  };

  return (life) => {
    if (life === 'stopping') shutDown();
    else if (life === 'down') goDown();
    else start();
  };
}
