import { expect, it } from 'vitest';
import { runSequence } from './sequences.js';

// `npm run bench -- interlocks` runs 10,000.
it('never radiates unasked or past an interlock, and never switches under power', async () => {
  const totals = { radiatedS: 0, switchMoves: 0 };
  for (let seed = 1; seed <= 105; seed++) {
    const { violations, story, radiatedS, switchMoves } = await runSequence(seed);
    expect(violations, `seed ${seed}:\n${story.join('\n')}`).toEqual([]);
    totals.radiatedS += radiatedS;
    totals.switchMoves += switchMoves;
  }
  // A station that did nothing would break no rule either.
  expect(totals.radiatedS).toBeGreaterThan(105);
  expect(totals.switchMoves).toBeGreaterThan(10);
});
