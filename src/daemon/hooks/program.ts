import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Clock } from '../../core/clock.js';
import { messageOf, systemCodeOf } from '../../core/errors.js';

/** Time to close its files, between being asked to end and being killed. */
const GRACE_MS = 3000;
const KEPT_ERROR_CHARACTERS = 300;
/** The rest of the daemon's environment may hold its secrets. */
const INHERITED = ['PATH', 'HOME', 'LANG', 'TZ', 'TMPDIR', 'SystemRoot'];
const START_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such program',
  EACCES: 'it may not be run; see its permissions',
};

export interface ProgramRun {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string;
  /** Ends it, and whatever it has started. */
  readonly signal: AbortSignal;
}

/**
 * Ends a process group if the daemon dies, which closes the pipe that this waits on. It is a fixed
 * script that is given only a number. Gives the function that dismisses it.
 */
function guardAgainstCrash(groupId: number): () => void {
  const script = `read _; kill -TERM -$0; sleep ${GRACE_MS / 1000}; kill -KILL -$0`;
  const guard = spawn('/bin/sh', ['-c', script, String(groupId)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  guard.on('error', () => undefined);
  return () => void guard.kill('SIGKILL');
}

/** Runs a program with no shell. Rejects if it fails by itself, but not if `signal` ends it. */
export function runProgram(
  { program, args, env, cwd, signal }: ProgramRun,
  clock: Clock,
): Promise<void> {
  const inherited = Object.fromEntries(INHERITED.map((name) => [name, process.env[name]]));
  let dismissGuard = (): void => undefined;
  return new Promise<void>((resolve, reject) => {
    const child = spawn(program, args, {
      cwd,
      env: { ...inherited, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
      // In a process group of its own, so that a script's children can be ended with it.
      detached: true,
    });
    if (child.pid !== undefined) dismissGuard = guardAgainstCrash(child.pid);
    let complaint = '';
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(-KEPT_ERROR_CHARACTERS);
    });
    (child.stderr as Socket | null)?.unref();

    const tellGroup = (name: NodeJS.Signals | 0): boolean => {
      try {
        return child.pid !== undefined && process.kill(-child.pid, name);
      } catch {
        return child.kill(name);
      }
    };
    let killTimer: unknown;
    const end = (): void => {
      tellGroup('SIGTERM');
      killTimer = clock.setTimeout(() => {
        tellGroup('SIGKILL');
        resolve();
      }, GRACE_MS);
    };
    signal.addEventListener('abort', end, { once: true });

    child.on('error', (error) => {
      signal.removeEventListener('abort', end);
      reject(new Error(START_PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error)));
    });
    child.on('exit', (status, killedBy) => {
      signal.removeEventListener('abort', end);
      // A script may have ended while its children are still closing their files.
      if (signal.aborted && tellGroup(0)) return;
      clock.clearTimeout(killTimer);
      if (signal.aborted || status === 0) return resolve();
      const how = status === null ? `was ended by ${killedBy}` : `ended with status ${status}`;
      // Its last words may still be in the pipe.
      clock.setTimeout(() => {
        const said = complaint.replace(/[\s\p{Cc}]+/gu, ' ').trim();
        reject(new Error(`it ${how}${said && `: ${said}`}`));
      }, 50);
    });
  }).finally(() => dismissGuard());
}
