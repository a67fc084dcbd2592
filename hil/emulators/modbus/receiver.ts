import type { EmulatorDefinition } from '../emulator.js';
import { readProfile } from '../profile/file.js';
import { Memory } from './memory.js';
import { ILLEGAL_ADDRESS, ModbusUnit } from './unit.js';

type Measured = Partial<Record<string, number>> & { saturated?: boolean };

/** The signal `frequencyMHz` shows what it is tuned to. */
export const receiverEmulator: EmulatorDefinition = {
  driver: 'modbus-receiver',
  create(context) {
    const { clock, signals } = context;
    const beacon = context.beacon();
    const memory = new Memory(readProfile(context, 'tracking-receiver'));
    const counter = memory.cell('sampleCount');
    const age = memory.cell('sampleAgeMs');
    const valid = memory.cell('valid');
    const saturated = memory.cell('saturated');
    const frequency = memory.find('frequencyMHz');
    const channels = memory.cells.filter(({ name }) => /^(level|lobe|delta|phase)/.test(name));
    for (const channel of channels) channel.put(null);
    const fed = channels.filter(({ name }) => name in beacon.latest());
    signals.declare({ frequencyMHz: null });

    let count = NaN;
    let sampledAtMs = clock.monotonicMs();
    const unsubscribe = beacon.onSample((sample) => {
      if (sample.count !== count) sampledAtMs = clock.monotonicMs();
      count = sample.count;
    });

    const unit = new ModbusUnit(context, {
      addressed() {
        const sample = beacon.latest();
        const measured = sample as unknown as Measured;
        counter.put(sample.count % 0x10000);
        age.put(clock.monotonicMs() - sampledAtMs);
        valid.put(Number.isFinite(sample.levelDbm));
        saturated.put(measured.saturated === true);
        for (const channel of fed) channel.put(measured[channel.name]);
      },
      read: (table, address) => memory.read(table, address),
      write(table, address, values) {
        if (!memory.write(table, address, values)) return ILLEGAL_ADDRESS;
        if (frequency) signals.set('frequencyMHz', Number((frequency.get() as number).toFixed(6)));
      },
    });
    return {
      receive: (bytes) => unit.receive(bytes),
      connected: () => unit.connected(),
      stop: unsubscribe,
    };
  },
};
