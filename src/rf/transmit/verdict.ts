/**
 * What one interlock finds. `unknown` inhibits as `tripped` does. `masked` is unknown because of
 * another interlock that is active, and is left out of the list so that it shows the cause alone.
 */
export type Verdict = 'clear' | 'tripped' | 'unknown' | 'masked' | 'not-fitted';

export function verdictOf(unsafe: boolean | null): Verdict {
  if (unsafe === null) return 'unknown';
  return unsafe ? 'tripped' : 'clear';
}
