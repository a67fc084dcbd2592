import type { Protected } from './types.js';

export const nameOf = (unit: Protected): string => unit.name ?? unit.id;

export const failureOf = (unit: Protected): string =>
  `${nameOf(unit)} failed${unit.ailment === null ? '' : ` (${unit.ailment})`}`;
