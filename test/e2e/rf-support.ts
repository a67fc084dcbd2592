import { join } from 'node:path';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { serveBench } from '../../hil/bench/serve.js';
import { freePort, MAIN, scratchFolder, start, until } from '../support/program.js';

/** The built daemon, on pseudo-terminals that lead to a plant in this process, which outlives it. */
export async function startStation(onTestFinished, station) {
  const overrides = { station, events: [] };
  const served = await serveBench(loadScenario('rf-uplink', { mode: 'manual', overrides }), {});
  served.bench.start();
  const folder = scratchFolder();
  const port = await freePort();
  const config = { ...served.config, dataDir: './data', http: { port }, mqtt: false };
  const run = [
    process.execPath,
    MAIN,
    'run',
    '-c',
    folder.write('station.yaml', JSON.stringify(config)),
  ];
  const url = `http://127.0.0.1:${port}/api/v1`;
  const state = async () => (await fetch(`${url}/state`)).json();
  const chain = async () => (await state()).chains.uplink;
  const command = async (body) => {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
    return (await fetch(`${url}/commands`, { ...request, body: JSON.stringify(body) })).json();
  };
  const truth = served.bench.rf.chains.get('uplink');
  const transmit = async () => {
    await until('no inhibit', async () => (await chain()).inhibits.length === 0);
    await command({ type: 'transmit', chain: 'uplink', on: true });
    await until('RF', () => truth.radiating);
  };
  let daemon;
  /** `wrapper` is a command that runs the daemon. */
  const launch = async (wrapper = []) => {
    const [program, ...words] = [...wrapper, ...run];
    daemon = start(program, words);
    await until('a position', async () => (await state()).antennas.dish.azDeg !== null);
    return daemon;
  };
  onTestFinished(async () => {
    daemon.child.kill('SIGCONT');
    await daemon.stop();
    await served.close();
    folder.remove();
  });
  await launch();
  const stateDir = join(folder.path, 'data', 'state');
  return {
    url: `http://127.0.0.1:${port}`,
    bench: served.bench,
    daemon,
    launch,
    stateDir,
    truth,
    state,
    chain,
    command,
    transmit,
  };
}
