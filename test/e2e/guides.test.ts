// Follows each walk-through in docs/guide as a reader would, with the built program.
//
// A block after "Save this as `NAME`:" is written to that file. In a `console` block, each `$` line
// is run, and must print the lines under it. There any number stands for any other, and `…` for
// any text. A comment `<!-- test: … -->` before a block changes that:
//
//   runs on              the command is left running, as in another terminal
//   wait                 the reader may be early, so each command is repeated until it prints that
//   the last one fails   its exit status must not be 0
//   skip, REASON         the block is not run
//
// Ports are the one thing not taken as written, since tests run side by side.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { packagePath } from '../../src/core/package-files.js';
import { freePort, startBoresight } from '../support/program.js';
import { workspace } from './api-support.js';

const GUIDES = packagePath('docs/guide');
const BLOCK =
  /(?:Save this\s+as\s+`(?<file>[^`]+)`:\n\n|<!-- test: (?<mark>[^\n]+) -->\n\n)?```(?<kind>\w+)\n(?<text>.*?)```/gs;
const LONGEST_WAIT_MS = 90_000;

/** Evens out what changes from run to run: numbers, and the width of columns. */
const evened = (text) => text.replace(/-?\d+(\.\d+)?/g, '0').replace(/\s+/g, ' ');

/** Whether the pieces between the ellipses were all printed, in their order. */
function shows(printed, shown) {
  let rest = evened(printed);
  return shown.split('…').every((piece) => {
    const wanted = evened(piece).trim();
    const at = rest.indexOf(wanted);
    rest = rest.slice(at + wanted.length);
    return at >= 0;
  });
}

function commandsOf(text) {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [line, ...shown] = part.split('\n');
      const [program, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
      expect(program).toBe('boresight');
      return { line, args, shown: shown.join('\n') };
    });
}

/** Runs commands in a folder, on ports of their own. */
async function terminal(space) {
  const cwd = space.folder.path;
  const [httpPort, devicePort] = [await freePort(), await freePort()];
  const env = { ...process.env, BORESIGHT_URL: `http://127.0.0.1:${httpPort}` };

  function moveListeners(file) {
    const config = parse(readFileSync(file, 'utf8'));
    for (const { rotctld } of Object.values(config.antennas)) if (rotctld) rotctld.port = 0;
    writeFileSync(file, stringify({ ...config, http: { port: httpPort }, mqtt: false }));
  }

  return (written) => {
    const args = written.map((word) => word.replace(':4001', `:${devicePort}`));
    if (args[0] === 'demo') args.push('--http-port', String(httpPort), '--mqtt-port', '0');
    if (args[0] === 'run') moveListeners(join(cwd, args.at(-1)));
    const program = space.keep(startBoresight(args, { cwd, env }));
    // A station that is starved loses its devices, so whatever can wait gives way to it.
    if (!['demo', 'run', 'hil', 'verify', 'probe'].includes(args[0])) {
      setPriority(program.child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
    }
    return program;
  };
}

async function follow(run, { line, args, shown }, mark, isLast) {
  const endMs = performance.now() + LONGEST_WAIT_MS;
  const mustFail = isLast && mark === 'the last one fails';
  let program = run(args);
  for (;;) {
    if (mark !== 'runs on') await program.exited;
    const { stdout, stderr } = program.output;
    const status = program.child.exitCode;
    const endedWell = mark === 'runs on' ? status === null : (status !== 0) === mustFail;
    // A terminal mixes the two streams, and the pages show them in either order.
    if (endedWell && [stdout + stderr, stderr + stdout].some((all) => shows(all, shown))) return;
    const mayYet = mark === 'wait' || (mark === 'runs on' && status === null);
    if (!mayYet || performance.now() > endMs) {
      expect.fail(`$ ${line}\nshould print\n${shown}\nbut gave ${status}:\n${stdout}${stderr}`);
    }
    await pause(mark === 'wait' ? 2000 : 100);
    if (mark === 'wait') program = run(args);
  }
}

test.concurrent.for(readdirSync(GUIDES))('%s runs as written', async (page, context) => {
  const space = workspace(context.onTestFinished);
  const run = await terminal(space);
  let followed = 0;
  for (const { groups } of readFileSync(join(GUIDES, page), 'utf8').matchAll(BLOCK)) {
    const { file, mark, kind, text } = groups;
    if (mark?.startsWith('skip, ')) continue;
    if (file) {
      mkdirSync(dirname(join(space.folder.path, file)), { recursive: true });
      space.folder.write(file, text);
      continue;
    }
    expect(kind, `a block is a file, a console or marked to skip:\n${text}`).toBe('console');
    expect([undefined, 'runs on', 'wait', 'the last one fails']).toContain(mark);
    const commands = commandsOf(text);
    for (const command of commands) await follow(run, command, mark, command === commands.at(-1));
    followed += commands.length;
  }
  expect(followed).toBeGreaterThan(0);
});

test('output that differs in more than its numbers is noticed', () => {
  expect(shows('dish  tracking  -80.5\nNo alarms.', 'dish tracking 12\n…\nalarms')).toBe(true);
  expect(shows('dish  slewing  -80.5', 'dish tracking 12')).toBe(false);
  expect(shows('second first', 'first…second')).toBe(false);
});
