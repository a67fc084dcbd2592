/** The same rain at another frequency, by the scaling rule of ITU-R P.618. */
export function scaleFadeDb(fadeDb: number, fromMHz: number, toMHz: number): number {
  const phi = (mHz: number): number => (mHz / 1000) ** 2 / (1 + 1e-4 * (mHz / 1000) ** 2);
  const ratio = phi(toMHz) / phi(fromMHz);
  const h = 1.12e-3 * Math.sqrt(ratio) * (phi(fromMHz) * fadeDb) ** 0.55;
  return fadeDb * ratio ** (1 - h);
}
