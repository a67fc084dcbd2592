/**
 * What one interlock finds. `unknown` inhibits as `tripped` does. `masked` is unknown because of
 * what another interlock deals with: it does not inhibit, so the list shows the cause alone.
 */
export type Verdict = 'clear' | 'tripped' | 'unknown' | 'masked' | 'not-fitted';

export function verdictOf(unsafe: boolean | null): Verdict {
  if (unsafe === null) return 'unknown';
  return unsafe ? 'tripped' : 'clear';
}
