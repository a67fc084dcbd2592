import { expect, test } from 'vitest';
import { createStation, defineDriver, parseConfig } from '../../src/index.js';

test.each([
  [
    { rotator: { capabilities: {}, moveTo() {}, halt() {} } },
    /devices.unit: the rotator .* has no stop/,
  ],
  [{ amplifier: { unmute() {} } }, /the amplifier .* has no mute/],
])('a driver whose role is incomplete is refused', (role, message) => {
  const create = () => ({ points: {}, ...role });
  const drivers = [
    defineDriver({ name: 'mine', summary: '', checkedAgainst: '', options: {}, create }),
  ];
  const station = { id: 's', latitudeDeg: 0, longitudeDeg: 0 };
  const config = parseConfig(
    { station, devices: { unit: { driver: 'mine', port: 'x' } } },
    drivers,
  );
  expect(() => createStation(config, { drivers })).toThrow(message);
});
