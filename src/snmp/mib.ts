import { PROVISIONAL_ENTERPRISE } from './config.js';
import { type Column, type Group, GROUPS, NOTIFICATIONS, NOTIFIED_COLUMNS } from './objects.js';
import { SEVERITY_CODES, type Syntax } from './objects.js';

const REVISION = '202612240000Z';
const TYPES = { text: 'BsText', truth: 'TruthValue', severity: 'BsSeverity', count: 'Gauge32' };

const typeOf = (syntax: Syntax): string =>
  typeof syntax === 'string' ? TYPES[syntax] : 'Integer32';
const list = (names: readonly string[]): string => `{\n        ${names.join(',\n        ')}\n    }`;
const described = (text: string): string[] => ['STATUS current', `DESCRIPTION "${text}"`];
const nameOf = (group: Group, [name]: Column | Group['index'][number]): string =>
  `bs${group.name}${name}`;

const define = (name: string, macro: string, clauses: string[], place: string): string =>
  [`${name} ${macro}`, ...clauses, `::= { ${place} }`].join('\n    ');

const branch = (name: string, place: string): string =>
  `${name} OBJECT IDENTIFIER ::= { ${place} }`;

function objectType(name: string, clauses: string[], isRead: boolean, text: string): string[] {
  const access = `MAX-ACCESS ${isRead ? 'read-only' : 'not-accessible'}`;
  return [`${name} OBJECT-TYPE`, ...clauses, access, ...described(text)];
}

const placed = (lines: string[], place: string): string =>
  [...lines, `::= { ${place} }`].join('\n    ');

function columnsOf(group: Group, parent: string): string[] {
  return group.columns.map((column, at) => {
    const [, , syntax, text] = column;
    const units = typeof syntax === 'string' ? [] : [`UNITS "${syntax.units}"`];
    const clauses = [`SYNTAX ${typeOf(syntax)}`, ...units];
    const place = `${parent} ${group.index.length + at + 1}`;
    return placed(objectType(nameOf(group, column), clauses, true, text), place);
  });
}

function groupText(group: Group, at: number): string[] {
  const { name, index, columns, description } = group;
  const place = `bsObjects ${at + 1}`;
  if (index.length === 0) return [branch(`bs${name}`, place), ...columnsOf(group, `bs${name}`)];
  const [table, entry, type] = [`bs${name}Table`, `bs${name}Entry`, `Bs${name}Entry`];
  const keys = index.map(
    (key, n) => `${n === index.length - 1 ? 'IMPLIED ' : ''}${nameOf(group, key)}`,
  );
  const members = [
    ...index.map((key) => `${nameOf(group, key)} BsText`),
    ...columns.map((column) => `${nameOf(group, column)} ${typeOf(column[2])}`),
  ];
  const row = objectType(entry, [`SYNTAX ${type}`], false, `One ${name.toLowerCase()}.`);
  return [
    placed(objectType(table, [`SYNTAX SEQUENCE OF ${type}`], false, description), place),
    placed([...row, `INDEX { ${keys.join(', ')} }`], `${table} 1`),
    `${type} ::= SEQUENCE ${list(members)}`,
    ...index.map((key, n) => {
      const syntax = `SYNTAX BsText (SIZE (1..${key[1]}))`;
      const lines = objectType(nameOf(group, key), [syntax], false, 'Names the row.');
      return placed(lines, `${entry} ${n + 1}`);
    }),
    ...columnsOf(group, entry),
  ];
}

function heading(enterprise: string): string[] {
  const arcs = enterprise.split('.');
  // A MIB may not skip a level, so each on the way gets a name.
  const parentOf = (n: number): string => (n === 0 ? 'enterprises' : `bsParent${n}`);
  const parents = arcs
    .slice(0, -1)
    .map((arc, n) => branch(parentOf(n + 1), `${parentOf(n)} ${arc}`));
  const provisional = '\n        This branch is provisional: it is meant for private trials.';
  const about = `The state of a satellite earth station. A value that is not known is absent.${
    enterprise === PROVISIONAL_ENTERPRISE ? provisional : ''
  }`;
  const identity = [
    `LAST-UPDATED "${REVISION}"`,
    'ORGANIZATION "Boresight"',
    'CONTACT-INFO "The operator of the station"',
    `DESCRIPTION "${about}"`,
    `REVISION "${REVISION}"`,
    'DESCRIPTION "The first version."',
  ];
  const severities = Object.entries(SEVERITY_CODES).map(([name, code]) => `${name}(${code})`);
  return [
    'BORESIGHT-MIB DEFINITIONS ::= BEGIN',
    [
      'IMPORTS',
      'MODULE-IDENTITY, OBJECT-TYPE, NOTIFICATION-TYPE, Integer32, Gauge32, enterprises',
      '    FROM SNMPv2-SMI',
      'TEXTUAL-CONVENTION, TruthValue FROM SNMPv2-TC',
      'MODULE-COMPLIANCE, OBJECT-GROUP, NOTIFICATION-GROUP FROM SNMPv2-CONF;',
    ].join('\n    '),
    define(
      'boresightMIB',
      'MODULE-IDENTITY',
      identity,
      `${parentOf(parents.length)} ${arcs.at(-1)}`,
    ),
    ...parents,
    [
      'BsText ::= TEXTUAL-CONVENTION',
      'DISPLAY-HINT "255t"',
      ...described('Text in UTF-8.'),
      'SYNTAX OCTET STRING (SIZE (0..255))',
    ].join('\n    '),
    [
      'BsSeverity ::= TEXTUAL-CONVENTION',
      ...described('How grave an alarm is.'),
      `SYNTAX INTEGER { ${severities.join(', ')} }`,
    ].join('\n    '),
    ...['bsNotifications', 'bsObjects', 'bsConformance'].map((name, n) =>
      branch(name, `boresightMIB ${n}`),
    ),
  ];
}

/** The text of BORESIGHT-MIB, for an agent under this enterprise number. */
export function mibText(enterprise: number | string): string {
  const carried = ['bsStationName', ...NOTIFIED_COLUMNS.map(([name]) => `bsAlarm${name}`)];
  const objects = GROUPS.flatMap((group) => group.columns.map((column) => nameOf(group, column)));
  const notifications = NOTIFICATIONS.map((event) => `bsAlarm${event}`);
  const definitions = [
    ...heading(String(enterprise)),
    ...GROUPS.flatMap(groupText),
    ...NOTIFICATIONS.map((event, at) =>
      define(
        `bsAlarm${event}`,
        'NOTIFICATION-TYPE',
        [`OBJECTS ${list(carried)}`, ...described(`An alarm was ${event.toLowerCase()}.`)],
        `bsNotifications ${at + 1}`,
      ),
    ),
    define(
      'bsObjectGroup',
      'OBJECT-GROUP',
      [`OBJECTS ${list(objects)}`, ...described('All that can be read.')],
      'bsConformance 1',
    ),
    define(
      'bsNotificationGroup',
      'NOTIFICATION-GROUP',
      [`NOTIFICATIONS ${list(notifications)}`, ...described('All that is sent.')],
      'bsConformance 2',
    ),
    define(
      'bsCompliance',
      'MODULE-COMPLIANCE',
      [
        ...described('The whole module.'),
        'MODULE MANDATORY-GROUPS { bsObjectGroup, bsNotificationGroup }',
      ],
      'bsConformance 3',
    ),
    'END',
  ];
  return definitions.join('\n\n');
}
