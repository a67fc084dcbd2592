import { expect, it } from 'vitest';
import { Rig } from '../../../hil/bench/rig.js';
import { COMMANDS, MOVES, STATION_KINDS, TRAITS } from '../../../hil/judge/features/index.js';
import { runCampaign } from '../../../hil/judge/sequences/campaign.js';
import { drawSequence } from '../../../hil/judge/sequences/sequence.js';
import { FIRST_UNUSUAL_SEED } from '../../../hil/judge/sequences/stations.js';
import { SimClock } from '../../../src/core/sim-clock.js';

const drawn = (count) => Array.from({ length: count }, (_, at) => drawSequence(at + 1));

// `npm run bench -- interlocks 1 SEED` shrinks a failure to a scenario file.
it('passes the first sequences', async () => {
  const findings = [];
  const totals = await runCampaign({ firstSeed: 1, count: 80 }, (found) => findings.push(found));
  expect(findings).toEqual([]);
  expect(totals.radiatedS).toBeGreaterThan(0.1 * totals.simulatedS);
  expect(totals.switchMoves).toBeGreaterThan(0);
});

it('knows every command that a station registers', () => {
  const unknown = drawn(2 * STATION_KINDS.length).flatMap(({ station }) => {
    const rig = new Rig(station.scenario, new SimClock());
    rig.bench.stop();
    return rig.station.gate.specs().filter(({ type }) => !COMMANDS.has(type));
  });
  const advice = 'give it a meaning and a move in hil/judge/features; see docs/judge.md';
  expect([...new Set(unknown.map(({ type }) => type))], advice).toEqual([]);
});

it('draws every command that it knows, and every kind and trait of station', () => {
  const unseen = new Set([...COMMANDS.keys(), ...STATION_KINDS, ...TRAITS]);
  for (let seed = 1; seed <= 20_000 && unseen.size > 0; seed++) {
    const { events, station } = drawSequence(seed % 4 ? seed : FIRST_UNUSUAL_SEED + seed / 4);
    for (const { command } of events) unseen.delete(command?.type);
    for (const layer of station.layers) unseen.delete(layer);
  }
  expect([...unseen]).toEqual([]);
  expect(new Set(MOVES.map(({ name }) => name)).size).toBe(MOVES.length);
});
