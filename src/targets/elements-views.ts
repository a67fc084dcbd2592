import type { Context } from './context.js';
import { type ElementsView, viewElements } from './elements-view.js';
import type { Follower } from './follower.js';

/** A few milliseconds of work, and a message that a hundred clients can be sent in as little. */
const VIEWS_A_TICK = 100;

/** The points and alarms of all targets that have elements. Thousands are done over many ticks. */
export class ElementsViews {
  private readonly views = new Map<string, { follower: Follower; view: ElementsView }>();
  /** Views to make, to replace or, with `undefined`, to remove. */
  private readonly wanted = new Map<string, Follower | undefined>();
  private round: Iterator<{ view: ElementsView }, undefined> | undefined;

  constructor(private readonly context: Context) {}

  want(id: string, follower: Follower | undefined): void {
    if (this.views.get(id)?.follower === follower) this.wanted.delete(id);
    else this.wanted.set(id, follower);
  }

  /** Begins to show every view anew, unless that is still under way. */
  refresh(): void {
    this.round ??= this.views.values();
  }

  /** One tick's share. Before the station runs, every view is made and none is shown. */
  work(running: boolean): void {
    let left = running ? VIEWS_A_TICK : Infinity;
    for (const [id, follower] of this.wanted) {
      if (left-- === 0) return;
      this.wanted.delete(id);
      this.views.get(id)?.view.remove();
      this.views.delete(id);
      if (!follower) continue;
      const view = viewElements(follower, this.context);
      this.views.set(id, { follower, view });
      if (running) view.show();
    }
    for (; this.round && left > 0; left--) {
      const { value } = this.round.next();
      if (value) value.view.show();
      else this.round = undefined;
    }
  }
}
