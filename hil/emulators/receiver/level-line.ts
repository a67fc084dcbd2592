import type { EmulatorDefinition } from '../emulator.js';

export const levelLineEmulator: EmulatorDefinition = {
  driver: 'level-line',
  create: ({ beacon, send }) => ({
    receive: () => undefined,
    stop: beacon().onSample(({ levelDbm }) => {
      send(Buffer.from(`${levelDbm.toFixed(2)}\n`, 'latin1'));
    }),
  }),
};
