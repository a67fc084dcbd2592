import { TICK_MS } from '../../../src/mount/types.js';
import { placeLook } from '../../../src/sky/reported.js';
import type { Site } from '../../../src/sky/target.js';
import { StreamAim } from '../asked/aim.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import { REACTION_MS, SLACK_DEG } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';

const BALLOON = 'balloon';
const STALE_AFTER_S = 4;
/** The age of a position is looked at once a second. */
const STALE_NOTICED_MS = 1000 + REACTION_MS.input;
/** Seen from the bench's site, this is near azimuth 180° and elevation 34°. */
const PLACE = { latitudeDeg: 48.53, longitudeDeg: 21.25, altitudeM: 15_100 };
const ELEMENTS = [
  '1 90001U          26355.00000000  .00000000  00000-0  00000-0 0  9990',
  '2 90001  98.0000 200.0000 0010000  80.0000  12.0000 14.50000000    10',
].map((line) => line.slice(0, -1));

const lastReports = new WeakMap<StreamAim, { atMs: number }>();

/** A carrier on a moving target ends with a leap of its position, and is off while that is stale. */
function hearPosition({ command }: Hearing, known: Case): OnAnswer {
  const { evidence, reported } = known;
  const id = String(command.target);
  const direction = placeLook(evidence.config.station, command as unknown as Site);
  const chainsOnIt = (): ReturnType<Case['chainsOf']> =>
    [...known.chains.values()].filter(({ request }) => request?.aim?.target === id);
  return (result) => {
    if (!result?.ok) return;
    const atMs = evidence.nowMs;
    const before = reported.get(id);
    const aim = before ?? new StreamAim(direction, atMs);
    const leapDeg = before?.add(direction, atMs).leapDeg ?? 0;
    reported.set(id, aim);
    const beforeMs = lastReports.get(aim)?.atMs ?? -Infinity;
    const report = { atMs };
    lastReports.set(aim, report);
    for (const chain of chainsOnIt()) {
      chain.disturbedAtMs = atMs;
      const { request } = chain;
      if (leapDeg <= chain.limitDeg + SLACK_DEG) continue;
      chain.owed = false;
      // A leap that another undoes before the station's next tick has moved nothing.
      known.follow(() => {
        if (evidence.nowMs < atMs + TICK_MS) return false;
        const stands = lastReports.get(aim) === report && beforeMs < atMs - TICK_MS;
        if (stands && chain.request === request) chain.forbid('its target leapt', atMs);
        return true;
      });
    }
    known.follow(() => {
      // A restart forgets the position, so the order waits, and may come back at any time.
      if (known.startedAtMs > atMs) {
        for (const antenna of known.antennas.values()) {
          if (antenna.order.aim?.target === id)
            antenna.take({ kind: 'unknown' }, antenna.orderTurn);
        }
        return true;
      }
      if (lastReports.get(aim) !== report) return true;
      const dueMs = atMs + 1000 * STALE_AFTER_S;
      for (const { id: chain, truth, amplifiers } of chainsOnIt()) {
        const reachMs = amplifiers.map((unit) => known.troubles.outOfReachUntilMs(unit));
        const sinceMs = Math.max(
          dueMs,
          known.clockSteppedAtMs > -Infinity ? Infinity : 0,
          ...reachMs,
        );
        if (!truth.radiating || evidence.nowMs < sinceMs + STALE_NOTICED_MS) continue;
        known.fail('radiation', chain, 'RF leaves for a position that is stale');
      }
      return false;
    });
  };
}

/** A balloon that hangs or drifts, may leap once, and then falls silent. */
function playBalloon(draw: Draw): void {
  const { antenna, chain } = draw;
  const user = draw.user();
  const count = draw.pick([2, 6, 10]);
  const leapsAt = draw.pick([4, 7, count]);
  const driftDeg = draw.pick([0, 0.001]);
  draw.send(
    { type: 'add-target', target: BALLOON, moving: true, staleAfterS: STALE_AFTER_S },
    user,
  );
  draw.wait(0.05);
  let { longitudeDeg } = PLACE;
  for (let sent = 0; sent < count; sent++) {
    longitudeDeg += driftDeg + (sent === leapsAt ? draw.pick([0.025, 0.06]) : 0);
    draw.send({ type: 'move-target', target: BALLOON, ...PLACE, longitudeDeg }, user, sent);
  }
  draw.wait(0.1);
  draw.send({ type: 'track', antenna, target: BALLOON }, user);
  draw.wait(0.4);
  if (draw.chance(0.8)) draw.send({ type: 'transmit', chain, on: true }, user);
  draw.wait(draw.between(0, count));
}

/** The catalogue, and targets that are told where they are. */
export const catalogue: Feature = {
  commands: {
    'add-elements': { access: 'anyone' },
    'remove-elements': { access: 'anyone' },
    'move-target': { access: 'anyone', heard: hearPosition },
  },
  moves: [
    { name: 'moving target', kind: 'aim', weight: 0.7, play: playBalloon },
    {
      name: 'pasted elements',
      weight: 0.3,
      play(draw) {
        const paste = { type: 'add-elements', text: ELEMENTS.join('\n') };
        draw.send({
          ...(draw.chance(0.7) ? paste : { type: 'remove-elements' }),
          source: 'pasted',
        });
      },
    },
  ],
};
