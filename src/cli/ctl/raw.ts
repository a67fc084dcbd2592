import type { Command } from 'commander';
import { BoresightError, messageOf } from '../../core/errors.js';
import { MEGABYTE, readTextFile } from '../../core/text.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';
import { parsePairs, parseValue } from '../client/words.js';

interface CommandSchema {
  readonly title: string;
  readonly description: string;
  readonly properties: Record<string, { type?: string } | undefined>;
  readonly required: string[];
}

interface Operation {
  readonly operationId: string;
  readonly summary: string;
  readonly parameters?: { name: string; required: boolean }[];
}

interface OpenApi {
  readonly paths: Record<string, { get?: Operation }>;
  readonly components: { schemas: Record<string, CommandSchema> };
}

/** The daemon says what it takes, so a command that `ctl` has never heard of works too. */
async function catalogue(
  session: CtlSession,
): Promise<{ commands: CommandSchema[]; queries: Operation[] }> {
  const { paths, components } = await (await session.daemon()).get<OpenApi>('openapi.json');
  return {
    commands: Object.entries(components.schemas).flatMap(([name, schema]) =>
      name.startsWith('command-') ? [schema] : [],
    ),
    queries: Object.values(paths).flatMap(({ get }) => (get?.parameters ? [get] : [])),
  };
}

const usage = (key: string, required: boolean): string => (required ? `${key}=` : `[${key}=]`);

function formatCatalogue({ commands, queries }: Awaited<ReturnType<typeof catalogue>>): string {
  const commandLines = commands.flatMap(({ title, description, properties, required }) => {
    const keys = Object.keys(properties).filter((key) => !['type', 'id', 'expires'].includes(key));
    return [
      `send ${title} ${keys.map((key) => usage(key, required.includes(key))).join(' ')}`,
      `    ${description}`,
    ];
  });
  const queryLines = queries.flatMap(({ operationId, summary, parameters = [] }) => [
    `get ${operationId} ${parameters.map(({ name, required }) => usage(name, required)).join(' ')}`,
    `    ${summary}`,
  ]);
  return formatTable([...commandLines, ...queryLines].map((line) => [line]));
}

function parseCommand(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BoresightError('invalid', `the command is not valid JSON: ${messageOf(error)}`);
  }
}

export function addRawCommands(ctl: Command, session: CtlSession): void {
  ctl
    .command('send <command> [key=value...]')
    .description('send any command: its type and keys, its JSON, or @FILE of JSON')
    .action(async (first: string, words: string[]) => {
      const pairs = Object.entries(parsePairs(words));
      if (/^\s*[{@]/.test(first)) {
        if (pairs.length > 0)
          throw new BoresightError('invalid', 'give JSON or key=value words, not both');
        return session.send(
          parseCommand(first.startsWith('@') ? readTextFile(first.slice(1), MEGABYTE) : first),
        );
      }
      const schema = (await catalogue(session)).commands.find(({ title }) => title === first);
      const values = pairs.map(([key, word]) => [
        key,
        parseValue(word, schema?.properties[key]?.type),
      ]);
      return session.send({ ...Object.fromEntries(values), type: first });
    });

  ctl
    .command('commands')
    .description('list the commands and queries that this daemon takes')
    .action(async () => session.show(await catalogue(session), formatCatalogue));
}
