// Which folder may import which. docs/architecture.md gives the reasons.
const below = ['src/core', 'src/sky', 'src/link', 'src/equipment', 'src/mount'];
const mayImport = {
  'src/core': [],
  'src/sky': ['src/core'],
  'src/link': ['src/core', 'src/sky'],
  'src/equipment': ['src/core'],
  'src/mount': ['src/core', 'src/sky', 'src/equipment'],
  'src/tracking': below,
  'src/commissioning': below,
  'src/rf': ['src/core', 'src/link', 'src/equipment'],
  'src/station': [...below, 'src/tracking', 'src/commissioning', 'src/rf', 'drivers'],
  'src/history': ['src/core', 'src/station'],
  'src/api': ['src/core', 'src/station', 'src/history'],
  'src/daemon': ['src/core', 'src/station', 'src/history', 'src/api', 'drivers'],
  'src/console': ['src/api'],
  drivers: ['src/core', 'src/equipment'],
  'hil/plant': ['src/core', 'src/sky', 'src/link'],
  'hil/emulators': ['src/core', 'src/sky', 'src/link', 'hil/plant'],
};

const typesOnly = (from, to) => ({
  name: `${from} takes only types from ${to}`,
  severity: 'error',
  from: { path: `^${from}/` },
  to: { path: `^${to}/`, dependencyTypesNot: ['type-only'] },
});

module.exports = {
  forbidden: [
    ...Object.entries(mayImport).map(([room, allowed]) => ({
      name: `${room} imports`,
      severity: 'error',
      from: { path: `^${room}/` },
      to: { path: '^(src|drivers|hil|test)/', pathNot: `^(${[room, ...allowed].join('|')})/` },
    })),
    typesOnly('src/console', 'src/api'),
    typesOnly('src/history', 'src/station'),
    {
      name: 'no cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
