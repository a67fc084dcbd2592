import type { Cancel } from './clock.js';

/** A typed event. Listeners run at once, in order, and may unsubscribe while being called. */
export class Listeners<A = void, B = void> {
  private listeners: readonly ((a: A, b: B) => void)[] = [];

  add(listener: (a: A, b: B) => void): Cancel {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  /** One that throws keeps no other from running, since that other may be an interlock. */
  emit(a: A, b: B): void {
    let errors: unknown[] | undefined;
    for (const listener of this.listeners) {
      try {
        listener(a, b);
      } catch (error) {
        (errors ??= []).push(error);
      }
    }
    if (errors) throw errors[0];
  }
}
