import { plusScaled, type State } from '../../../sky/earth.js';
import { type Elements, elementsOf, mapElements, stateOf } from './elements.js';
import { accelerationAt, surroundingsAt } from './forces.js';

/** With this step, integration and interpolation together err by some tens of metres a day. */
const STEP_MS = 600_000;
/** About a tenth of a millisecond of work. */
const SLICE_MS = 24 * STEP_MS;

/** Work that yields often, so that it can be spread between control ticks. */
export type Work<Result = void> = Generator<void, Result>;

/** One step of Runge, Kutta and Nyström's fourth-order method. */
function step({ position, velocity }: State, utcMs: number, stepMs: number): State {
  const stepS = stepMs / 1000;
  const first = accelerationAt(position, surroundingsAt(utcMs));
  const halfway = plusScaled(plusScaled(position, velocity, stepS / 2), first, stepS ** 2 / 8);
  const middle = accelerationAt(halfway, surroundingsAt(utcMs + stepMs / 2));
  const straight = plusScaled(position, velocity, stepS);
  const end = plusScaled(straight, middle, stepS ** 2 / 2);
  const last = accelerationAt(end, surroundingsAt(utcMs + stepMs));
  return {
    position: plusScaled(straight, plusScaled(first, middle, 2), stepS ** 2 / 6),
    velocity: plusScaled(velocity, plusScaled(plusScaled(first, middle, 4), last, 1), stepS / 6),
  };
}

/** An orbit, integrated from its epoch in either direction as far as it is asked for. */
export class Trajectory {
  private readonly later: Elements[];
  private readonly earlier: Elements[];

  constructor(
    elements: Elements,
    private readonly epochUtcMs: number,
  ) {
    this.later = [elements];
    this.earlier = [elements];
  }

  elementsAt(utcMs: number): Elements {
    const place = (utcMs - this.epochUtcMs) / STEP_MS;
    const index = Math.floor(place);
    const before = this.node(index);
    const after = this.node(index + 1);
    return mapElements(
      before,
      (value, i) => value + (place - index) * ((after[i] as number) - value),
    );
  }

  /** Integrates as far as a distant time, a slice at a time. */
  *reach(utcMs: number): Work {
    const spanMs = utcMs - this.epochUtcMs;
    for (let doneMs = SLICE_MS; doneMs < Math.abs(spanMs); doneMs += SLICE_MS) {
      this.elementsAt(this.epochUtcMs + Math.sign(spanMs) * doneMs);
      yield;
    }
  }

  private node(index: number): Elements {
    const nodes = index < 0 ? this.earlier : this.later;
    const stepMs = index < 0 ? -STEP_MS : STEP_MS;
    while (nodes.length <= Math.abs(index)) {
      const last = nodes.at(-1) as Elements;
      const utcMs = this.epochUtcMs + (nodes.length - 1) * stepMs;
      nodes.push(elementsOf(step(stateOf(last, utcMs), utcMs, stepMs), utcMs + stepMs, last[0]));
    }
    return nodes[Math.abs(index)] as Elements;
  }
}
