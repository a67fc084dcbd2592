import type { Signals } from '../signals.js';

/** One contact or coil of an emulated module, named as the config names it. */
export class Wire {
  readonly module: Signals;
  private readonly name: string;
  private readonly inverted: boolean;

  constructor(ref: string, signalsOf: (device: string) => Signals) {
    this.inverted = ref.startsWith('not ');
    const [device = '', name = ''] = ref.replace('not ', '').split('.');
    this.module = signalsOf(device);
    this.name = name;
  }

  get on(): boolean {
    return (this.module.get(this.name) === true) !== this.inverted;
  }

  set(on: boolean): void {
    this.module.set(this.name, on !== this.inverted);
  }

  onChange(listener: () => void): void {
    this.module.onChange((name) => name === this.name && listener());
  }
}
