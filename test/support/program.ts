import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

/** Starts a program. `stop` ends it; `exited` gives its status and all that it printed. */
export function start(command, args, options = {}) {
  const child = spawn(command, args, options);
  const output = { stdout: '', stderr: '' };
  child.stdout?.on('data', (chunk) => (output.stdout += chunk));
  child.stderr?.on('data', (chunk) => (output.stderr += chunk));
  const exited = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  return { child, output, exited, stop };
}

export const startBoresight = (args, options = {}) =>
  start(process.execPath, [MAIN, ...args], options);

/** Runs the built program to its end. */
export const boresight = (...args) => startBoresight(args).exited;

// The system hands out ports from 32768 up, and may give one away between our look and its use.
// So these are below that. Each has a twin, which its finder holds to keep other workers off it.
const FIRST_PORT = 12_000;
const PORTS = 10_000;
let portsTried = 100 * process.pid;

async function listenOn(port) {
  const server = createServer().listen(port, '127.0.0.1').unref();
  return (await once(server, 'listening').catch(() => null)) && server;
}

export async function freePort() {
  for (let tries = 0; tries < PORTS; tries++) {
    const port = FIRST_PORT + (portsTried++ % PORTS);
    const server = (await listenOn(port + PORTS)) && (await listenOn(port));
    if (!server) continue;
    await new Promise((resolve) => server.close(resolve));
    return port;
  }
  throw new Error(`no port is free from ${FIRST_PORT}`);
}

/** Polls until `probe` gives something truthy without throwing, and returns it. */
export async function until(what, probe, limitMs = 30_000) {
  const endMs = performance.now() + limitMs;
  let last;
  while (performance.now() < endMs) {
    try {
      if ((last = await probe())) return last;
    } catch (error) {
      last = error;
    }
    await pause(50);
  }
  throw new Error(`timed out waiting for ${what} (last: ${last})`);
}

export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'boresight-'));
  return {
    path,
    write(name, content) {
      writeFileSync(join(path, name), content);
      return join(path, name);
    },
    remove: () => rmSync(path, { recursive: true, force: true }),
  };
}
