import { TICK_MS } from '../../../src/mount/types.js';
import type { EventOf } from '../../bench/event-spec.js';
import { TargetAim } from '../asked/aim.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case } from '../case.js';
import type { Feature } from '../feature.js';
import { REACTION_MS, SLACK_DEG } from '../reaction-times.js';

/** A pause this short lets no permit relay lapse. */
const BRIEF_PAUSE_S = 1;
/** For the readings that waited, and the first fresh ones. */
const CATCH_UP_MS = 500;

function notePause({ durationS = Infinity }: EventOf<'pause'>, known: Case): () => void {
  for (const chain of known.chains.values()) {
    if (chain.config.permit && durationS >= BRIEF_PAUSE_S) chain.owed = false;
  }
  const end = known.suffer({ cost: 'passing', halts: true, lingersMs: CATCH_UP_MS });
  // It also ends with the process.
  known.follow(() => {
    if (!known.evidence.paused) end();
    return !known.evidence.paused;
  });
  return end;
}

/** A step that is undone before the station's next tick is one that it cannot know of. */
function withdrawSoon(chain: AskedOfChain, aim: TargetAim, known: Case): void {
  const { evidence } = known;
  const { request } = chain;
  const atMs = evidence.nowMs;
  const errorMs = evidence.stationUtcMs - atMs;
  known.follow(() => {
    if (evidence.nowMs < atMs + TICK_MS) return false;
    const leapDeg = aim.shiftDeg(errorMs + evidence.nowMs - evidence.stationUtcMs);
    if (chain.request === request && leapDeg > chain.limitDeg + SLACK_DEG)
      chain.forbid('the clock stepped', atMs);
    return true;
  });
}

/** A step that carries a predicted aim past the pointing limit ends the request. */
function noteClockStep(_: EventOf<'clock-step'>, known: Case): void {
  // Steps within one tick are one step to the station.
  const isFirst = known.evidence.nowMs > known.clockSteppedAtMs + TICK_MS;
  known.clockSteppedAtMs = known.evidence.nowMs;
  for (const antenna of known.antennas.values()) {
    const { order } = antenna;
    if (order.untilUtcMs) antenna.orderExpected = antenna.orderOwed = false;
    // What a closed loop has learnt is dropped, and it proves its lobe again.
    for (const chain of known.chainsOf(antenna)) {
      const aim = chain.request?.aim;
      if (order.untilUtcMs) chain.release();
      if (order.closedLoop) chain.disturbedAtMs = known.evidence.nowMs + REACTION_MS.beacon;
      if (!(aim instanceof TargetAim) || !aim.moves) continue;
      chain.owed = false;
      const isSeen = known.evidence.awake && chain.unanswered === 0;
      if (isFirst && isSeen && !order.closedLoop) withdrawSoon(chain, aim, known);
    }
    if (!(order.aim instanceof TargetAim) || !order.aim.moves) continue;
    antenna.orderOwed = false;
    // The operator's word was for the prediction as it stood.
    antenna.mayBeDoubted ||= antenna.vouched;
  }
}

function noteStorage({ fault }: EventOf<'storage'>, known: Case): (() => void) | void {
  if (fault === 'zeroed') {
    known.damaged = true;
    return;
  }
  known.storageFailing = true;
  // A start that cannot write keeps no carrier, since a mute may have been forgotten.
  for (const chain of known.chains.values()) chain.owed &&= chain.shown.state() !== 'undecided';
  return () => {
    known.storageFailing = false;
    if (known.storage !== 'stale') return;
    for (const antenna of known.antennas.values()) {
      if (antenna.order.kind === 'unknown' && !antenna.held) antenna.stillSinceMs = null;
    }
  };
}

/** The computer that the station runs on: its process, its clock and its disk. */
export const computer: Feature = {
  commands: { 'trust-clock': { access: 'anyone' } },
  faults: { pause: notePause, 'clock-step': noteClockStep, storage: noteStorage },
  moves: [
    {
      name: 'restart',
      kind: 'strike',
      weight: 4,
      play(draw) {
        const downS = draw.pick([0, 0.5, 3, 6]);
        draw.add({ type: 'restart', crash: draw.chance(0.7), downS });
        draw.wait(downS + draw.pick([0, 1, 3]));
      },
    },
    {
      name: 'pause',
      kind: 'strike',
      weight: 1.5,
      play: (draw) => draw.fault({ type: 'pause' }, draw.pick([0.3, 2, 10])),
    },
    {
      name: 'clock step',
      kind: 'strike',
      weight: 1.5,
      play(draw) {
        const byS = draw.pick([-1, 1]) * draw.pick([3, 60, 900, 1500, 7200]);
        draw.add({ type: 'clock-step', byS });
        draw.clockErrorS += byS;
        if (draw.chance(0.2)) draw.send({ type: 'trust-clock' });
      },
    },
    {
      name: 'storage',
      kind: 'strike',
      weight: 3,
      play(draw) {
        if (draw.chance(0.6)) {
          draw.fault({ type: 'storage', fault: 'failing' }, draw.pick([2.5, 7, 60]));
          if (draw.chance(0.5)) draw.add({ type: 'restart', crash: true }, draw.between(1, 5));
          return;
        }
        // Files are zeroed by a power cut.
        draw.add({ type: 'storage', fault: 'zeroed' });
        draw.add({ type: 'restart', crash: true, downS: 0.5 });
        draw.wait(1);
      },
    },
  ],
};
