import { flagPoint, textPoint, type ValuesOf } from '../../core/point-specs.js';

export const HOOK_POINTS = {
  running: flagPoint('Running'),
  lastResult: textPoint('Last result'),
  lastEnded: textPoint('Last run ended'),
};

/** `station.hooks.<id>`. `lastResult` is `ok`, or says what went wrong. */
export type HookPoints = ValuesOf<typeof HOOK_POINTS>;
