import { Cell } from '../station/cell.js';

const STORE_KEY = 'boresight.preferences';

export const dark = new Cell(false);
export const sound = new Cell(false);

interface Chosen {
  readonly dark?: boolean;
  readonly sound?: boolean;
}

// A browser may forbid storage. A choice then lasts until the page is closed.
function stored(): Chosen {
  try {
    const given = JSON.parse(localStorage.getItem(STORE_KEY) ?? '') as Chosen & { version: number };
    return given.version === 1 ? given : {};
  } catch {
    return {};
  }
}

export function choose(choice: Chosen): void {
  dark.set(choice.dark ?? dark.value);
  sound.set(choice.sound ?? sound.value);
  try {
    localStorage.setItem(STORE_KEY, JSON.stringify({ ...stored(), ...choice, version: 1 }));
  } catch {
    return;
  }
}

/** The theme follows the system's until one is chosen. */
export function startPreferences(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => dark.set(stored().dark ?? system.matches);
  dark.watch((on) => document.documentElement.classList.toggle('dark', on));
  system.addEventListener('change', follow);
  follow();
  sound.set(stored().sound ?? false);
}
