const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [820, 320, 56, 800, 34, 276];
const COLOURS = { plain: '#1f66b3', worn: '#c2570c' };
const WIDEST_PCT = 20;

/** The share of each set's stations that keep within an error. `sets` holds sorted errors by name. */
export function distributionSvg(sets) {
  const x = (pct) => (LEFT + (RIGHT - LEFT) * Math.min(1, pct / WIDEST_PCT)).toFixed(1);
  const y = (share) => (BOTTOM - (BOTTOM - TOP) * share).toFixed(1);
  const text = (words, at, up, more) => `<text x="${at}" y="${up}" ${more}>${words}</text>`;
  const tenths = Array.from({ length: 11 }, (_, i) => i / 10);
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text('Share of the stations that keep within an error', LEFT, 20, 'font-weight="bold"'),
    ...tenths.flatMap((share) => [
      `<path d="M${LEFT} ${y(share)}H${RIGHT}M${x(share * WIDEST_PCT)} ${TOP}V${BOTTOM}" stroke="#ddd"/>`,
      text(`${Math.round(100 * share)} %`, LEFT - 8, Number(y(share)) + 4, 'text-anchor="end"'),
      text(
        Math.round(share * WIDEST_PCT),
        x(share * WIDEST_PCT),
        BOTTOM + 16,
        'text-anchor="middle"',
      ),
    ]),
    text('RMS error, % of the beamwidth', (LEFT + RIGHT) / 2, BOTTOM + 36, 'text-anchor="middle"'),
    ...Object.entries(sets).flatMap(([name, errorsPct], row) => {
      const steps = errorsPct.map((pct, i) => `H${x(pct)}V${y((i + 1) / errorsPct.length)}`);
      const label = `${errorsPct.length} ${name}`;
      return [
        `<path d="M${LEFT} ${BOTTOM}${steps.join('')}" fill="none" stroke="${COLOURS[name]}" stroke-width="2"/>`,
        text(label, RIGHT - 160 + 85 * row, 20, `fill="${COLOURS[name]}" font-weight="bold"`),
      ];
    }),
  ];
  return `${parts.join('\n')}\n</svg>\n`;
}
