// Which folder may import which. docs/architecture.md gives the reasons.
const below = ['src/core', 'src/sky', 'src/link', 'src/equipment', 'src/mount'];
const kernel = [...below, 'src/tracking', 'src/station', 'drivers'];
const features = [
  'antenna',
  'rf',
  'radio',
  'safety',
  'platform',
  'targets',
  'schedule',
  'operations',
  'commissioning',
].map((name) => `src/${name}`);
const interfaces = features.map((feature) => `${feature}/interface.ts`);
const mayImport = {
  'src/core': [],
  'src/sky': ['src/core'],
  'src/link': ['src/core', 'src/sky'],
  'src/equipment': ['src/core'],
  'src/mount': ['src/core', 'src/sky', 'src/equipment'],
  'src/tracking': below,
  'src/station': ['src/core', 'src/sky', 'src/equipment', 'drivers'],
  ...Object.fromEntries(features.map((feature) => [feature, [...kernel, ...interfaces]])),
  'src/snmp': ['src/core', 'src/equipment', 'src/station', 'drivers'],
  'src/assembly': [...kernel, ...features, 'src/snmp/config.ts'],
  'src/history': ['src/core', 'src/station', 'src/assembly'],
  'src/api': [
    'src/core',
    'src/equipment',
    'src/station',
    'src/assembly',
    'src/history',
    ...interfaces,
  ],
  'src/daemon': [
    'src/core',
    'src/station',
    'src/assembly',
    'src/history',
    'src/api',
    'src/snmp',
    'drivers',
    ...interfaces,
  ],
  'src/setup': ['src/core', 'src/sky', 'src/assembly', 'src/api', 'drivers'],
  'src/console': ['src/api'],
  drivers: ['src/core', 'src/equipment'],
  'hil/plant': ['src/core', 'src/sky', 'src/link'],
  'hil/emulators': ['src/core', 'src/sky', 'src/link', 'hil/plant'],
};

const typesOnly = (from, to) => ({
  name: `${from} takes only types from ${to}`,
  severity: 'error',
  from: { path: `^${from}(/|$)` },
  to: { path: `^${to}/`, dependencyTypesNot: ['type-only'] },
});

module.exports = {
  forbidden: [
    ...Object.entries(mayImport).map(([room, allowed]) => ({
      name: `${room} imports`,
      severity: 'error',
      from: { path: `^${room}/`, pathNot: '^src/api/(state|records).ts' },
      to: { path: '^(src|drivers|hil|test)/', pathNot: `^(${[room, ...allowed].join('|')})(/|$)` },
    })),
    typesOnly('src/console', 'src/api'),
    typesOnly('src/history', 'src/assembly'),
    // It gathers the types of every feature's points, for the console.
    typesOnly('src/api/state.ts', 'src'),
    typesOnly('src/api/records.ts', 'src'),
    {
      name: 'no cycles',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
