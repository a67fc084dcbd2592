import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../support/peers.js';
import { freePort, scratchFolder, start, startBoresight, until } from '../support/program.js';

/** Files and programs that last as long as one test. Give it that test's `onTestFinished`. */
export function workspace(onTestFinished) {
  const folder = scratchFolder();
  const programs = [];
  onTestFinished(async () => {
    await Promise.all(programs.map((program) => program.stop('SIGKILL')));
    folder.remove();
  });
  const keep = (program) => (programs.push(program), program);

  return {
    folder,
    keep,

    /** The config of a station on a simulated plant. */
    async plant() {
      const { output } = keep(startBoresight(['hil', 'drift', '--tcp', '--json']));
      return (await until('the plant', () => JSON.parse(output.stdout))).config;
    },

    async configure(config) {
      const port = await freePort();
      const { id } = config.station;
      const whole = { ...config, dataDir: id, http: { ...config.http, port } };
      const url = `${config.http?.tls ? 'https' : 'http'}://127.0.0.1:${port}`;
      return { file: folder.write(`${id}.yaml`, JSON.stringify(whole)), url, port };
    },

    async run({ file, port }, options) {
      const daemon = keep(startBoresight(['run', '-c', file], options));
      await listening(port, daemon);
      return daemon;
    },

    async mosquitto(port, settings = 'allow_anonymous true') {
      const text = `user ${userInfo().username}\nlistener ${port} 127.0.0.1\n${settings}\n`;
      const broker = keep(
        start(findProgram('mosquitto'), ['-c', folder.write('broker.conf', text)]),
      );
      await listening(port, broker);
      return broker;
    },

    certificate(name) {
      const [cert, key] = ['cert.pem', 'key.pem'].map((file) => join(folder.path, file));
      const request =
        'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test';
      const files = ['-addext', `subjectAltName=${name}`, '-keyout', key, '-out', cert];
      execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'ignore' });
      return { cert, key };
    },
  };
}

async function listening(port, { child, output }) {
  const probe = async () => {
    if (child.exitCode !== null) return true;
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return socket.destroy();
  };
  await until(`port ${port}`, probe, 120_000);
  if (child.exitCode !== null) throw new Error(output.stderr);
}

export const stateOf = async ({ url }) => (await fetch(`${url}/api/v1/state`)).json();
