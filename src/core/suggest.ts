import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 30;

const plain = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '');

/** The remedy for a wrong name: the nearest right one, or else the list of them. */
export function suggest(wrong: string, known: readonly string[]): string {
  if (known.length === 0) return 'none is defined';
  const typed = plain(wrong.slice(0, 64));
  const cost = (name: string): number => {
    const right = plain(name);
    // A missing or wrong unit, as in `latitude` for `latitudeDeg`, is the commonest slip.
    const sharesStem = typed.length >= 3 && (right.startsWith(typed) || typed.startsWith(right));
    return Math.min(distance(typed, right), sharesStem ? 1.5 : Infinity);
  };
  const best = known.reduce((a, b) => (cost(b) < cost(a) ? b : a));
  if (cost(best) <= Math.max(typed.length < 4 ? 1.5 : 2, typed.length / 3))
    return `did you mean "${best}"?`;
  const more = known.length > MOST_LISTED ? ', …' : '';
  return `use one of: ${known.slice(0, MOST_LISTED).join(', ')}${more}`;
}
