import type { VNode } from 'preact';

const ring = (radius: number, x = 10, y = 10): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

const OCTAGON = 'M7 2.5h6l4.5 4.5v6l-4.5 4.5H7L2.5 13V7z';

/** Strokes on a 20 by 20 grid. */
const PATHS = {
  boresight: `${ring(5.5)}M10 1.5v5M10 13.5v5M1.5 10h5M13.5 10h5`,
  overview: 'M3 3h6v6H3zM11 3h6v6h-6zM3 11h6v6H3zM11 11h6v6h-6z',
  antenna: 'M4.5 4.5l10 10A7.07 7.07 0 0 1 4.5 4.5zM9.5 9.5L14 5M5.5 15.5L4 18M13 4l2 2',
  devices: 'M3 4h14v5H3zM3 11h14v5H3zM6 6.5h.01M6 13.5h.01',
  services: 'M3 4h14v12H3zM8.5 7.5l4 2.5-4 2.5z',
  bookings: 'M3 4.5h14V17H3zM3 8.5h14M7 2.5V6M13 2.5V6',
  passes: 'M2 16h16M4 16c1.5-14 10.5-14 12 0',
  targets: `${ring(5.5, 8.5, 8.5)}M12.5 12.5L17 17`,
  commissioning: 'M2 16c2 0 2-4 3.5-4S7 15 7.5 13 8.5 3 10 3s2 8 2.5 10 .5-1 2-1 1.5 4 3.5 4',
  alarms: 'M3.5 14.5h13L15 12V8A5 5 0 0 0 5 8v4zM8.5 17.5h3',
  history: 'M3 3v14h14M6 13l3.5-5 3 3L17 5',
  log: 'M7 5h10M7 10h10M7 15h10M3.5 5h.01M3.5 10h.01M3.5 15h.01',
  'hand-over': 'M3 7h13M13 4l3 3-3 3M17 13H4M7 10l-3 3 3 3',
  reports: 'M5 2.5h7l3 3v12H5zM8 14.5v-3M12 14.5v-6',
  rules: 'M2 10h5M7 10l4-5h6M7 10l4 5h6M14.5 2.5L17 5l-2.5 2.5M14.5 12.5L17 15l-2.5 2.5',
  menu: 'M3 5h14M3 10h14M3 15h14',
  stop: 'M5 5h10v10H5z',
  mute: `${ring(7)}M5 5l10 10`,
  emergency: `${OCTAGON}M6.5 10h7`,
  close: 'M5 5l10 10M15 5L5 15',
  download: 'M10 3v10M6 9l4 4 4-4M4 17h12',
  up: 'M4.5 12.5L10 7l5.5 5.5',
  down: 'M4.5 7.5L10 13l5.5-5.5',
  left: 'M12.5 4.5L7 10l5.5 5.5',
  right: 'M7.5 4.5L13 10l-5.5 5.5',
  rest: ring(4.5),
  busy: 'M4.5 5.5L9 10l-4.5 4.5M11 5.5l4.5 4.5-4.5 4.5',
  good: 'M4.5 10.5L8 14l7.5-8',
  'on-air': `${ring(1)}M6.5 6.5a5 5 0 0 0 0 7M13.5 6.5a5 5 0 0 1 0 7M4 4a8.5 8.5 0 0 0 0 12M16 4a8.5 8.5 0 0 1 0 12`,
  caution: 'M10 3l8 14H2zM10 8.5v3.5M10 14.5h.01',
  bad: `${OCTAGON}M7.5 7.5l5 5M12.5 7.5l-5 5`,
  unknown: 'M7 7a3 3 0 1 1 4.5 2.6C10.5 10.2 10 11 10 12M10 15.5h.01',
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
