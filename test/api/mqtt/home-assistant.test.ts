import { expect, test } from 'vitest';
import { until } from '../../support/program.js';
import { apiRig, mqttClient, POINT } from '../support.js';

/** What Home Assistant would find on connecting, with each sensor's state. */
async function discover(homeAssistant) {
  const rig = await apiRig({ mqtt: { port: 0, homeAssistant } });
  await rig.advance(1);
  const { client, messages, on } = await mqttClient(rig.api.mqttUrl, {}, '#');
  await client.publishAsync('end/marker', 'x');
  await until('the retained topics', () => on('marker')[0] && on('status')[0] && on('alarms')[0]);
  const entities = messages.filter(({ topic }) => topic.endsWith('/config'));
  const named = (name) => entities.find(({ body }) => body.name === name).body;
  const latest = (topic) => messages.findLast((message) => message.topic === topic).body;
  const stateOf = ({ state_topic, value_template }) =>
    latest(state_topic)[/^\{\{ value_json\.(\w+) \}\}$/.exec(value_template)[1]];
  return { rig, client, entities, named, latest, stateOf };
}

test('each entity reads a point that is published, and none can command', async () => {
  const { rig, entities, named, latest, stateOf } = await discover(true);
  expect(entities.length).toBeGreaterThan(10);
  expect(new Set(entities.map(({ body }) => body.unique_id)).size).toBe(entities.length);
  for (const { topic, body, retain } of entities) {
    expect(topic).toMatch(/^homeassistant\/(binary_)?sensor\/boresight_bench\/[\w-]+\/config$/);
    expect([retain, body.command_topic, latest(body.availability_topic)]).toEqual([
      true,
      undefined,
      'online',
    ]);
    expect(stateOf(body), body.name).not.toBeUndefined();
  }
  expect(stateOf(named('dish azimuth'))).toBe(rig.antenna().azDeg);
  rig.inject({ type: 'cable', device: 'rotor', state: 'cut' });
  await rig.eventually('the alarm', () => stateOf(named('Active alarms')) > 0);
  expect(stateOf(named('rotor'))).toBe(false);
});

test('where commands are allowed, a button stops the antenna', async () => {
  const { rig, client, named } = await discover({ commands: true, prefix: 'ha' });
  await rig.command(POINT);
  const { command_topic, payload_press } = named('Stop dish');
  await client.publishAsync(command_topic, payload_press);
  await rig.eventually('the stop', () => rig.journal.some(({ type }) => type === 'stop'));
});
