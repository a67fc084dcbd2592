import { describe, expect, it } from 'vitest';
import { createActor } from 'xstate';
import { SimClock } from '../../src/core/sim-clock.js';
import { tubeMachine } from '../../src/rf/transmit/amplifier/tube-machine.js';

function tube(goal) {
  const [clock, sent] = [new SimClock(), []];
  const actor = createActor(tubeMachine, { clock, input: { send: (c) => sent.push(c) } }).start();
  actor.send({ type: 'goal', goal });
  const reports = (state) => (actor.send({ type: 'reported', state }), sent.splice(0));
  return { clock, sent, actor, reports };
}

describe('the tube machine', () => {
  it('asks for high voltage only once the cathode is warm, and again if it is not given', async () => {
    const { reports, clock, sent } = tube('transmit');
    expect(['off', 'warm-up', 'standby'].map(reports)).toEqual([
      ['standby'],
      ['standby'],
      ['transmit'],
    ]);
    await clock.advance(1000);
    expect(sent).toEqual(['transmit']);
  });

  it('leaves alone what it finds at start-up', () => {
    expect(['off', 'standby', 'transmit'].flatMap(tube('as-found').reports)).toEqual([]);
  });

  it('holds a fault that the unit has forgotten, until reset', async () => {
    const { reports, actor, clock } = tube('standby');
    expect(['fault', 'standby', 'transmit', 'standby'].map(reports)).toEqual([
      [],
      [],
      ['standby'],
      [],
    ]);
    expect(actor.getSnapshot().value).toBe('fault');
    actor.send({ type: 'reset' });
    await clock.advance(2000);
    expect(actor.getSnapshot().value).toBe('standby');
  });
});
