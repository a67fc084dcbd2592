/** The parts of the state that hold things by id, and the label that carries the id. */
const COLLECTIONS = new Map([
  ['antennas', 'antenna'],
  ['devices', 'device'],
  ['chains', 'chain'],
  ['amplifiers', 'amplifier'],
  ['redundancy', 'redundancy'],
  ['downlinks', 'downlink'],
  ['lnbs', 'lnb'],
  ['targets', 'target'],
  ['services', 'service'],
  ['rules', 'rule'],
]);

/** Prometheus wants base units, spelt out. The first ending that fits is taken. */
const UNITS: readonly (readonly [ending: string, unit: string, scale: number])[] = [
  ['_deg_s', '_degrees_per_second', 1],
  ['_km_s', '_meters_per_second', 1000],
  ['_m_s', '_meters_per_second', 1],
  ['_deg', '_degrees', 1],
  ['_m_hz', '_hertz', 1e6],
  ['_k_hz', '_hertz', 1000],
  ['_hz', '_hertz', 1],
  ['_ms', '_seconds', 0.001],
  ['_s', '_seconds', 1],
  ['_h', '_seconds', 3600],
  ['_hours', '_seconds', 3600],
  ['_days', '_seconds', 86_400],
  ['_km', '_meters', 1000],
  ['_m', '_meters', 1],
  ['_c', '_celsius', 1],
  ['_w', '_watts', 1],
  ['_v', '_volts', 1],
  ['_m_b', '_bytes', 1e6],
  ['_pct', '_percent', 1],
];

/** Words that promtool objects to. Users name points in profiles, so any of them may turn up. */
const FROWNED_ON = new RegExp(
  '_(?=(s|ms|us|ns|sec|[kmgtp]?b|m|h|d|count|sum|total|bucket|counter|gauge|summary|histogram|' +
    'minutes|hours|days|weeks|bits|kelvins|fahrenheit|miles|inches|(milli|micro|kilo|mega)[a-z]+)(_|$))',
  'g',
);

export interface MetricName {
  readonly name: string;
  readonly labels: Record<string, string>;
  /** What the point's value is multiplied by. */
  readonly scale: number;
}

/** `antennas.dish.azDeg` is `boresight_antenna_az_degrees{antenna="dish"}`. */
export function metricOf(point: string): MetricName {
  const [group = '', id = '', ...rest] = point.split('.');
  const label = rest.length > 0 ? COLLECTIONS.get(group) : undefined;
  const words = (label ? [label, ...rest].join('_') : point)
    .replace(/[A-Z]/g, '_$&')
    .replace(/[^A-Za-z\d]+/g, '_')
    .toLowerCase();
  const [ending, unit, scale] = UNITS.find(([end]) => words.endsWith(end)) ?? ['', '', 1];
  const stem = words.slice(0, words.length - ending.length).replace(FROWNED_ON, '');
  return { name: `boresight_${stem}${unit}`, labels: label ? { [label]: id } : {}, scale };
}
