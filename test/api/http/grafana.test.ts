import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Metrics } from '../../../src/api/http/metrics.js';
import { packagePath } from '../../../src/core/package-files.js';
import { lacks } from '../../support/peers.js';
import { scratchFolder } from '../../support/program.js';
import { simRig } from '../../support/rig.js';

test.skipIf(lacks('promtool'))('each query of the dashboard finds series in /metrics', async () => {
  const chains = { uplink: { antenna: 'dish', amplifier: 'hpa' } };
  const station = { devices: { hpa: { driver: 'comtech' } }, chains };
  const rig = await simRig('drift', { mode: 'program', station });
  const metrics = new Metrics(rig.station);
  await rig.advance(5);
  const lines = String(await metrics.render()).match(/^[^#\n].*$/gm);
  const { panels, templating } = JSON.parse(
    readFileSync(packagePath('config/grafana-dashboard.json'), 'utf8'),
  );
  const [, metric, label] = /^label_values\((\w+), (\w+)\)$/.exec(templating.list[1].query);
  const queries = panels.flatMap(({ targets }) => targets);
  // A legend's labels must be on the series too.
  const labelled = queries.map(({ expr, legendFormat }) => {
    const labels = [...legendFormat.matchAll(/\{\{(\w+)\}\}/g)].map(([, name]) => `,${name}!=""`);
    return expr.replace('"$station"', `"bench"${labels.join('')}`);
  });
  const check = (expressions) => {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const input_series = lines.map((line) => {
      const [, series, value] = /^(.*) (\S+)$/.exec(line);
      return { series, values: `${Number(value).toFixed(6)}+0x5` };
    });
    const promql_expr_test = expressions.map((expr) => ({
      expr: `count(${expr}) > bool 0`,
      eval_time: '5m',
      exp_samples: [{ labels: '{}', value: 1 }],
    }));
    const tests = [{ interval: '1m', input_series, promql_expr_test }];
    const file = folder.write('test.yaml', JSON.stringify({ tests }));
    return spawnSync('promtool', ['test', 'rules', file], { encoding: 'utf8' });
  };
  const { status, stdout, stderr } = check([...labelled, `${metric}{${label}="bench"}`]);
  expect(status, stdout + stderr).toBe(0);
  expect(check(['boresight_no_such_metric']).status).toBe(1);
});
