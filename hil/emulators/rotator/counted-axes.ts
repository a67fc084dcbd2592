import type { AxisModel } from '../../plant/models.js';
import type { Emulator, EmulatorContext } from '../emulator.js';

/** An axis that its device knows in counts, with that axis's own keys from the config. */
export interface CountedAxis {
  readonly name: 'azimuth' | 'elevation';
  readonly model: AxisModel;
  readonly keys: Readonly<Record<string, unknown>>;
  count(): number;
  degOf(count: number): number;
}

export function countedAxes({ options, mount }: EmulatorContext): CountedAxis[] {
  const models = { azimuth: mount().az, elevation: mount().el };
  return (['azimuth', 'elevation'] as const)
    .filter((name) => options[name] !== undefined)
    .map((name) => {
      const keys = options[name] as Record<string, unknown>;
      const perDeg = Number(keys.countsPerDeg);
      const zero = Number(keys.countAtZero ?? 0);
      return {
        name,
        keys,
        model: models[name],
        count: () => Math.round(zero + perDeg * models[name].encoderDeg()),
        degOf: (count) => (count - zero) / perDeg,
      };
    });
}

/** Several units on one line, as one emulator. */
export const together = (units: readonly Emulator[]): Emulator => ({
  receive: (bytes) => units.forEach((unit) => unit.receive(bytes)),
  connected: () => units.forEach((unit) => unit.connected?.()),
  stop: () => units.forEach((unit) => unit.stop?.()),
});
