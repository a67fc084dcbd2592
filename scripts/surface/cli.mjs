import { execFileSync } from 'node:child_process';
import { Command } from 'commander';

function* namesOf(command, path) {
  yield path;
  for (const { short, long } of command.options) {
    for (const flag of [short, long]) if (flag) yield `${path} ${flag}`;
  }
  for (const inner of command.commands) {
    for (const name of [inner.name(), ...inner.aliases()]) yield* namesOf(inner, `${path} ${name}`);
  }
}

/** The program's commands, their subcommands and their flags. */
export async function* cliNames({ main, load }) {
  const help = execFileSync(process.execPath, [main, '--help'], { encoding: 'utf8' });
  for (const [, name] of help.split('Commands:')[1].matchAll(/^ {2}([a-z-]+)/gm)) {
    if (name === 'help') continue;
    const command = new Command(name);
    (await load(`src/cli/commands/${name}.js`)).define(command);
    yield* namesOf(command, `cli ${name}`);
  }
}
