import { spawnSync } from 'node:child_process';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { createApp } from '../../../src/api/http/app.js';
import { addConsoleFiles } from '../../../src/api/http/console-files.js';
import { metricOf } from '../../../src/api/http/metric-names.js';
import { parseParameters } from '../../../src/api/http/parameters.js';
import { silentLog } from '../../../src/core/log.js';
import { lacks } from '../../support/peers.js';
import { scratchFolder } from '../../support/program.js';
import { apiRig, POINT, STOP } from '../support.js';

test('a command moves the antenna, and the state and points show it', async () => {
  const rig = await apiRig();
  expect((await rig.get('/healthz')).status).toBe(200);
  expect((await rig.send({ ...POINT, id: 7 })).json).toEqual({ id: 7, ok: true });
  await rig.advance(60);
  expect((await rig.get('/api/v1/state')).json.antennas.dish.azDeg).toBeCloseTo(170, 0);
  expect((await rig.get('/api/v1/points?prefix=antennas.dish.elDeg')).json.points).toMatchObject([
    { name: 'antennas.dish.elDeg', unit: '°', value: expect.closeTo(30, 0), quality: 'good' },
  ]);
});

test('each kind of bad command gets its status and reason', async () => {
  const rig = await apiRig();
  for (const [body, status, message] of [
    ['', 400, 'empty'],
    ['{"type": ', 400, 'not valid JSON'],
    ['null', 400, 'JSON object'],
    ['['.repeat(20_000) + ']'.repeat(20_000), 400, 'nested'],
    [{ ...POINT, azDeg: '49,52' }, 400, '49.52'],
    [{ ...POINT, antenna: 'dsh' }, 404, 'did you mean "dish"'],
    [{ ...POINT, expires: '2001-01-01T00:00:00Z' }, 409, 'expired'],
    [{ ...POINT, id: 'x'.repeat(70_000) }, 413, '64 kB'],
    [Buffer.alloc(20_000_000), 413, '64 kB'],
  ]) {
    expect(await rig.send(body)).toMatchObject({
      status,
      json: { ok: false, error: { message: expect.stringContaining(message) } },
    });
  }
  expect((await rig.get('/api/v1/nothing')).json.error.code).toBe('not-found');
  expect((await rig.get('/%zz')).json.error.code).toBe('invalid');
  expect(rig.antenna().phase).toBe('idle');
});

test('plain clients work whatever they send, and other sites do not', async () => {
  const rig = await apiRig({ http: { names: ['dish.example'], origins: ['https://noc.example'] } });
  for (const [headers, status] of [
    [{ 'content-type': 'application/x-www-form-urlencoded' }, 200],
    [{ 'content-type': 'nonsense' }, 200],
    [{ connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' }, 200],
    [{ origin: rig.api.httpUrl }, 200],
    [{ host: '[::1]:8080' }, 200],
    [{ host: 'Dish.example', origin: 'https://dish.example' }, 200],
    [{ origin: 'https://noc.example' }, 200],
    [{ origin: 'https://other.example' }, 403],
    [{ origin: 'http://127.0.0.1:1' }, 403],
    [{ origin: 'null' }, 403],
    [{ host: 'other.example', origin: 'http://other.example' }, 403],
    [{ 'x-forwarded-for': '192.0.2.1' }, 401],
  ]) {
    expect((await rig.send(STOP, headers)).status, JSON.stringify(headers)).toBe(status);
  }
  await expect(rig.stream({ origin: 'https://other.example' })).rejects.toThrow('403');
});

test('a port in use is a clear error', async () => {
  const port = Number(new URL((await apiRig()).api.httpUrl).port);
  await expect(apiRig({ http: { port } })).rejects.toThrow(/http cannot listen .* port is in use/);
  await expect(apiRig({ mqtt: { port } })).rejects.toThrow(/MQTT broker .* port is in use/);
});

test('history takes times as people write them, and refuses the rest', async () => {
  const asked = [];
  const samples = async (query) => (asked.push(query), []);
  const rig = await apiRig({ history: { samples } });
  const ask = (query) => rig.get(`/api/v1/history?point=antennas.dish.azDeg&${query}`);
  for (const from of [
    '2020-03-01T00:00:00Z',
    '2020-03-01',
    '2020-03-01T02:00+02:00',
    '2020-03-01%2000:00',
  ]) {
    expect((await ask(`from=${from}&to=`)).json.samples).toEqual([]);
    expect(asked.pop()).toMatchObject({
      fromUtcMs: Date.UTC(2020, 2, 1),
      toUtcMs: rig.clock.utcMs(),
    });
  }
  for (const query of [
    'from=1',
    'from=2020-02-30',
    'from=2021-01-01&to=2020-01-01',
    'form=x',
    'maxSamples=1e9',
  ]) {
    expect((await ask(query)).status, query).toBe(400);
  }
  expect((await rig.get('/api/v1/history?point=antennas.dish.azdeg')).json.error.message).toContain(
    'did you mean',
  );
});

test('in CSV, text stays text and numbers stay numbers', async () => {
  const entry = { time: 'T', kind: 'event', type: '@a', subject: '=1+1', message: 'say "a,b"\nc' };
  const history = {
    journal: async () => [entry],
    samples: async () => [
      { time: 'T', value: -80.5 },
      { time: 'U', value: null },
    ],
  };
  const rig = await apiRig({ history });
  expect((await rig.get('/api/v1/journal?format=csv')).text).toBe(
    `time,kind,type,subject,message,data\r\nT,event,'@a,'=1+1,"say ""a,b""\nc",\r\n`,
  );
  expect((await rig.get('/api/v1/history?point=p&format=csv')).text).toBe(
    'time,value,min,max\r\nT,-80.5,,\r\nU,,,\r\n',
  );
});

test("a query's parameters become what its schema asks for", () => {
  const fields = { hours: z.number().default(24), all: z.boolean().optional(), sat: z.string() };
  expect(parseParameters(fields, { hours: '1,5', all: 'false', sat: '007' })).toEqual({
    hours: 1.5,
    all: false,
    sat: '007',
  });
  expect(() => parseParameters(fields, { hours: '2h', sat: 'a' })).toThrow(
    'hours: expected a number',
  );
});

test('the description has every command and query, and its references resolve', async () => {
  const rig = await apiRig();
  const { json, text } = await rig.get('/api/v1/openapi.json');
  const { schemas } = json.components;
  expect(Object.keys(schemas.Command.discriminator.mapping)).toEqual(
    rig.station.gate.specs().map(({ type }) => type),
  );
  expect(schemas['command-point'].required).toEqual(['type', 'antenna', 'azDeg', 'elDeg']);
  for (const { name } of rig.station.queries)
    expect(json.paths).toHaveProperty([`/api/v1/${name}`]);
  for (const [, target] of text.matchAll(/"\$ref":"#\/(.*?)"/g))
    expect(json).toHaveProperty(target.split('/'));
  for (const [path, { get }] of Object.entries(json.paths)) {
    if (get) expect([200, 400, 409], path).toContain((await rig.get(path)).status);
  }
});

test("the console's files are served, packed where they can be, and nothing beside them", async () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  folder.write('secret.json', '{}');
  const serve = (root) => {
    const app = createApp(
      createServer(),
      { http: { host: 'localhost', names: [], origins: [] } },
      silentLog,
    );
    addConsoleFiles(app, root);
    return app;
  };
  const unbuilt = serve(`${folder.path}/console`);
  expect((await unbuilt.inject('/')).body).toContain('has not been built');
  expect((await unbuilt.inject('/..%2fsecret.json')).statusCode).toBe(404);

  folder.write('index.html', 'page');
  folder.write('index.html.gz', gzipSync('page'));
  const built = serve(folder.path);
  const plain = await built.inject('/');
  expect(plain.body).toBe('page');
  expect(plain.headers['content-security-policy']).toContain("default-src 'self'");
  const packed = await built.inject({ url: '/', headers: { 'accept-encoding': 'br, gzip' } });
  expect(packed.rawPayload).toEqual(gzipSync('page'));
});

describe('metrics', () => {
  test.each([
    ['antennas.dish.azDeg', 'boresight_antenna_az_degrees', 1],
    ['devices.up.frequencyMHz', 'boresight_device_frequency_hertz', 1e6],
    ['targets.iss.rangeRateKmS', 'boresight_target_range_rate_meters_per_second', 1000],
    ['devices.hpa.fault-count', 'boresight_device_faultcount', 1],
    ['station.windMS', 'boresight_station_wind_meters_per_second', 1],
  ])('%s is %s', (point, name, scale) => expect(metricOf(point)).toMatchObject({ name, scale }));

  test('a value that is not known has no series', async () => {
    const rig = await apiRig();
    const point = rig.station.points.define('devices.x.powerW', { label: 'Power', type: 'number' });
    point.set(5);
    expect((await rig.get('/metrics')).text).toContain(
      'boresight_device_power_watts{station="bench",device="x"} 5\n',
    );
    point.set(null);
    expect((await rig.get('/metrics')).text).not.toContain('device="x"');
  });

  test.skipIf(lacks('promtool'))(
    'promtool finds no fault, whatever points are called',
    async () => {
      const rig = await apiRig();
      for (const name of ['runHours', 'errorTotal', 'unitB.tempC', 'ageMinutes', '5v', 'delayMs']) {
        rig.station.points.define(`devices.x.${name}`, { label: 'a\\b\nc', type: 'number' }).set(1);
      }
      rig.station.points.define('devices.x.mode', { label: 'Mode', type: 'text' }).set('a"b\n');
      rig.station.alarms.define({ id: 'x.hot', severity: 'major', action: '' }).set('hot');
      const { status, stdout, stderr } = spawnSync('promtool', ['check', 'metrics'], {
        input: (await rig.get('/metrics')).text,
      });
      expect([status, `${stdout}${stderr}`.trim()]).toEqual([0, '']);
    },
  );
});
