// Draws the plot in docs/tracking.md: `npm run bench -- accuracy-plot`
import { writeFileSync } from 'node:fs';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { runScenario } from '../../hil/bench/run.js';

const COLOURS = ['#c2570c', '#1f66b3', '#19733a'];
const [WIDTH, PANEL_HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [820, 270, 50, 800, 34, 226];
const PANELS = [
  {
    title: 'teleport, the three hours after lock',
    scenario: 'teleport',
    overrides: { durationS: 10_980, score: { fromS: 180 } },
    modes: ['step', 'intelligent', 'monopulse'],
    ...{ binS: 180, tickS: 1800, topPct: 8, tickPct: 2 },
  },
  {
    title: 'leo, above 10° of elevation',
    scenario: 'leo',
    modes: ['program', 'intelligent', 'monopulse'],
    ...{ binS: 10, tickS: 60, topPct: 140, tickPct: 20 },
  },
];

/** The RMS error in each bin of the scored time. */
async function errorsOf({ scenario, overrides, binS }, mode) {
  const errors = [];
  const onRow = (row) => row.scored && errors.push(row.errorHpbwPct);
  await runScenario(loadScenario(scenario, { mode, overrides }), { onRow });
  return Array.from(
    { length: Math.floor(errors.length / binS) },
    (_, bin) => Math.hypot(...errors.slice(bin * binS, (bin + 1) * binS)) / Math.sqrt(binS),
  );
}

async function panelMarkup(panel, index) {
  const { title, modes, binS, tickS, topPct, tickPct } = panel;
  const series = [];
  for (const mode of modes) series.push(await errorsOf(panel, mode));
  const spanS = series[0].length * binS;
  const x = (s) => Math.round(LEFT + ((RIGHT - LEFT) * s) / spanS);
  const y = (pct) => Math.round(BOTTOM - (BOTTOM - TOP) * Math.min(1, pct / topPct));
  const ticks = (end, step) => Array.from({ length: end / step + 1 }, (_, i) => i * step);
  const text = (words, at, up, more = '') => `<text x="${at}" y="${up}" ${more}>${words}</text>`;
  return [
    `<g transform="translate(0 ${index * PANEL_HEIGHT})">`,
    text(`${title}: RMS error, % of the beamwidth`, LEFT, 20, 'font-weight="bold"'),
    ...ticks(topPct, tickPct).flatMap((pct) => [
      `<path d="M${LEFT} ${y(pct)}H${RIGHT}" stroke="#ddd"/>`,
      text(pct, LEFT - 8, y(pct) + 4, 'text-anchor="end"'),
    ]),
    ...ticks(spanS, tickS).map((s) => text(s / 60, x(s), BOTTOM + 16, 'text-anchor="middle"')),
    text('minutes', (LEFT + RIGHT) / 2, BOTTOM + 34, 'text-anchor="middle"'),
    ...series.flatMap((errors, i) => {
      const points = errors.map((pct, bin) => `${x((bin + 0.5) * binS)},${y(pct)}`).join(' ');
      return [
        `<polyline points="${points}" fill="none" stroke="${COLOURS[i]}" stroke-width="2"/>`,
        text(modes[i], RIGHT - 250 + 85 * i, 20, `fill="${COLOURS[i]}" font-weight="bold"`),
      ];
    }),
    '</g>',
  ].join('\n');
}

const parts = [
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${PANELS.length * PANEL_HEIGHT}" font-family="sans-serif" font-size="13">`,
  '<rect width="100%" height="100%" fill="#fff"/>',
];
for (const [index, panel] of PANELS.entries()) parts.push(await panelMarkup(panel, index));
writeFileSync(new URL('../../docs/tracking.svg', import.meta.url), `${parts.join('\n')}\n</svg>\n`);
