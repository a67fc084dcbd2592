import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { afterAll, describe, it } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { lacks } from '../support/peers.js';
import { boresight, scratchFolder, start, startBoresight, until } from '../support/program.js';

const folder = scratchFolder();
afterAll(folder.remove);
const at = (name) => join(folder.path, name);
const read = (name) => readFileSync(at(name), 'utf8');

async function startHil(onTestFinished, ...args) {
  const hil = startBoresight(['hil', ...args, '--json']);
  onTestFinished(() => hil.stop());
  return { ...hil, ...(await until('its ports', () => JSON.parse(hil.output.stdout))) };
}

describe.concurrent('the test bench', () => {
  it('simulates, with a trace and a report that stands alone', async ({ expect }) => {
    const files = ['--trace', at('pass.csv'), '--report', at('pass.html')];
    const { status, stdout } = await boresight('sim', 'pass', '--seed', '5', ...files, '--json');
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ seed: 5, simulatedS: 240, lockedFraction: 1 });
    const rows = read('pass.csv').trimEnd().split('\n');
    expect(rows[0]).toBe(
      'timeS,targetAzDeg,targetElDeg,beamAzDeg,beamElDeg,axisAzDeg,axisElDeg,levelDbm,scored',
    );
    expect(rows).toHaveLength(242);
    expect(read('pass.html').match(/<svg/g)).toHaveLength(3);
    expect(read('pass.html')).not.toMatch(/<script|src=|href=/);
  });

  it('exits 1 on a missed expectation and 2 on bad input', async ({ expect }) => {
    expect(await boresight('sim', 'drift', '--mode', 'program')).toMatchObject({ status: 1 });
    for (const args of [
      ['drfit'],
      ['drift', '--mode', 'monopulse'],
      ['drift', '--trace', at('no/t')],
    ]) {
      const { status, stdout, stderr } = await boresight('sim', ...args, '--json');
      expect([status, stdout]).toEqual([2, '']);
      expect(stderr.trim().split('\n')).toHaveLength(1);
    }
  });

  it('runs a folder as a suite', async ({ expect, onTestFinished }) => {
    const suite = scratchFolder();
    onTestFinished(suite.remove);
    suite.write('_base.yaml', 'extends: pass\ndurationS: 70\ndescription: <script>');
    suite.write('a<&>.yaml', 'extends: _base.yaml\nexpect: { peakErrorDeg: { max: 1 } }');
    suite.write('b.yaml', 'extends: _base.yaml\nexpect: { peakErrorDeg: { max: 0 } }');
    suite.write('c.yaml', 'extends: _base.yaml');
    expect(await boresight('suite', suite.path)).toMatchObject({ status: 1 });
    suite.write('d.yaml', 'extends: nothing');
    const files = ['--junit', at('suite.xml'), '--html', at('suite.html')];
    const { status, stdout } = await boresight('suite', suite.path, ...files, '--json');
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({ passed: 1, failed: 1, unchecked: 1, error: 1 });
    expect(XMLValidator.validate(read('suite.xml'))).toBe(true);
    const { testcase } = new XMLParser().parse(read('suite.xml')).testsuites.testsuite;
    expect(testcase[1].failure).toContain('peakErrorDeg');
    expect(read('suite.html')).not.toContain('<script>');
  });

  it('serves a plant, with a config that passes the check', async ({ expect, onTestFinished }) => {
    const flags = ['--config', at('hil.yaml'), '--result', at('hil.json')];
    const hil = await startHil(
      onTestFinished,
      'leo',
      '--serve',
      'beacon=tcp://127.0.0.1:0',
      ...flags,
    );
    expect(hil.ports).toEqual({
      servo: expect.stringMatching(/^\/dev\//),
      beacon: expect.stringMatching(/^tcp:/),
    });
    expect(await boresight('check', '-c', at('hil.yaml'))).toMatchObject({ status: 0 });
    expect(await hil.stop()).toMatchObject({ status: 0 });
    expect(JSON.parse(read('hil.json'))).toMatchObject({ scenario: 'leo', mode: null });
    expect(existsSync(hil.config.targets.bird.elements)).toBe(false);
  });

  it('tracks a simulated beacon with a drive that is outside it', async ({
    expect,
    onTestFinished,
  }) => {
    const { ports } = await startHil(onTestFinished, 'drift');
    const scenario = {
      extends: packagePath('hil/examples/real-drive.yaml'),
      durationS: 15,
      mode: 'program',
      station: { devices: { rotor: { port: ports.rotor } } },
      plant: { satellites: { bird: { azDeg: 195, elDeg: 40, startErrorHpbw: 0 } } },
      score: { fromS: 12 },
    };
    const path = folder.write('mixed.yaml', JSON.stringify(scenario));
    const { stdout } = await boresight(
      'sim',
      path,
      '--real-time',
      '--trace',
      at('mixed.csv'),
      '--json',
    );
    expect(JSON.parse(stdout).peakErrorDeg).toBeLessThan(0.3);
    const levels = read('mixed.csv')
      .trim()
      .split('\n')
      .map((row) => Number(row.split(',')[7]));
    expect(levels[2]).toBeLessThan(-95);
    expect(levels.at(-1)).toBeGreaterThan(-81);
  });

  it('records a port, and replays it as a test', async ({ expect, onTestFinished }) => {
    const { ports } = await startHil(onTestFinished, 'leo');
    const record = startBoresight([
      'traffic',
      'record',
      ports.servo,
      '--driver',
      'modbus-servo',
      '-o',
      at('s.jsonl'),
    ]);
    onTestFinished(() => record.stop());
    await until('some traffic', () => read('s.jsonl').split('\n').length > 20);
    expect(await record.stop()).toMatchObject({ status: 0 });
    const { stdout } = await boresight('traffic', 'show', at('s.jsonl'));
    expect(stdout).toMatch(/< +Modbus unit 1, read input registers: .* azDeg=0 elDeg=90/);
    const replay = (...flags) => boresight('traffic', 'replay', at('s.jsonl'), ...flags);
    expect(await replay('--save', at('s.json'))).toMatchObject({ status: 0 });
    expect(await replay('--expect', at('s.json'))).toMatchObject({ status: 0 });
    folder.write('s.json', read('s.json').replace('"elDeg":90', '"elDeg":89'));
    expect(await replay('--expect', at('s.json'))).toMatchObject({ status: 1 });
  });

  it.skipIf(lacks('socat'))('serves on a serial port', async ({ expect, onTestFinished }) => {
    const cable = start(
      'socat',
      ['near', 'far'].map((end) => `pty,raw,echo=0,link=${at(end)}`),
    );
    onTestFinished(() => cable.stop());
    await until('the cable', () => existsSync(at('far')));
    await startHil(onTestFinished, 'drift', '--serve', `beacon=${at('near')}`);
    await boresight('traffic', 'record', at('far'), '-o', at('b.jsonl'), '--duration-s', '3');
    const { stdout } = await boresight('traffic', 'show', at('b.jsonl'), '--driver', 'level-line');
    expect(stdout).toMatch(/levelDbm=-10\d/);
  });

  describe.skipIf(lacks('rotctl'))('with Hamlib', () => {
    it('scores a script that steers by rotctl', async ({ expect }) => {
      const args = [
        'rotctl.yaml',
        '--result',
        at('rotctl.json'),
        '--',
        'bash',
        'rotctl-tracker.sh',
      ];
      const { status, stderr } = await startBoresight(['hil', ...args], {
        cwd: packagePath('hil/examples'),
      }).exited;
      expect(status, stderr).toBe(0);
      expect(JSON.parse(read('rotctl.json')).rmsErrorHpbwPct).toBeLessThan(25);
    });

    it('records what rotctl and a rotator say to each other', async ({
      expect,
      onTestFinished,
    }) => {
      const { ports } = await startHil(onTestFinished, 'drift', '--tcp');
      const record = startBoresight([
        'traffic',
        'record',
        ports.rotor,
        '--serve',
        'pty',
        '-o',
        at('r.jsonl'),
      ]);
      onTestFinished(() => record.stop());
      const port = await until('its port', () => record.output.stdout.trim());
      await start('rotctl', ['-m', '202', '-r', port, 'P', '170', '30', 'p']).exited;
      await until('the answer', () => read('r.jsonl').includes('"device"'));
      const { stdout } = await boresight('traffic', 'show', at('r.jsonl'), '--driver', 'easycomm2');
      expect(stdout).toMatch(/> +AZ170.0 EL30.0[^]*azDeg=\d/);
    });
  });
});
