import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { BoresightError } from '../../core/errors.js';

const LENGTH = { min: 8, max: 1024 };

/** Asks twice at a terminal, without echo; otherwise takes the first line of standard input. */
export async function readNewPassword(): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    if (terminal) process.stderr.write(prompt);
    const line = await lines.next();
    if (terminal) process.stderr.write('\n');
    return line.done ? '' : line.value.replace(/^\ufeff/, '');
  };
  try {
    const password = await ask('Password: ');
    if (password.length < LENGTH.min || password.length > LENGTH.max) {
      const remedy = `type or pipe in one of ${LENGTH.min} to ${LENGTH.max} characters`;
      throw new BoresightError('invalid', `the password has ${password.length}; ${remedy}`);
    }
    if (terminal && (await ask('Again: ')) !== password) {
      throw new BoresightError('invalid', 'the two passwords differ; nothing was changed');
    }
    return password;
  } finally {
    reader.close();
  }
}
