import type { VNode } from 'preact';
import './key.css';

/** Each entry is the class of a swatch, and its meaning. */
export function Key({ entries }: { entries: Readonly<Record<string, string>> }): VNode {
  return (
    <ul class="key">
      {Object.entries(entries).map(([swatch, meaning]) => (
        <li key={swatch}>
          <i data-swatch={swatch} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}
