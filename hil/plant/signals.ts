import type { Cancel } from '../../src/core/clock.js';
import { Listeners } from '../../src/core/listeners.js';
import type { Value } from '../../src/core/values.js';

/**
 * The physical side of one emulated device, by name: what is wired to it and what it really does.
 * Emulators, the plant and scenario events meet here; the controller never does.
 */
export class Signals {
  private readonly values = new Map<string, Value>();
  private readonly listeners = new Listeners<string, Value>();

  /** Names signals and gives each a first value, unless it already has one. */
  declare(initial: Readonly<Record<string, Value>>): void {
    for (const [name, value] of Object.entries(initial)) {
      if (!this.values.has(name)) this.values.set(name, value);
    }
  }

  names(): string[] {
    return [...this.values.keys()];
  }

  get(name: string): Value {
    return this.values.get(name) ?? null;
  }

  set(name: string, value: Value): void {
    if (this.values.get(name) === value) return;
    this.values.set(name, value);
    this.listeners.emit(name, value);
  }

  onChange(listener: (name: string, value: Value) => void): Cancel {
    return this.listeners.add(listener);
  }
}
