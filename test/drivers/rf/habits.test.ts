import { describe, expect, it } from 'vitest';
import { emulated, online } from '../emulated.js';

const ON = { signals: { startsOn: true } };
const lines = (sent) => sent.map(({ bytes }) => String(bytes).slice(6, -1));
const settings = (sent) => lines(sent).filter((line) => line.includes('='));

describe('a Comtech amplifier', () => {
  it('gets no setting on connection but the one that stops it restarting by itself', async () => {
    const { clock, sent, signals } = await online('comtech', {}, ON);
    expect(settings(sent)).toEqual(['AFR=0']);
    signals.set('fault', 'fan');
    await clock.advance(10);
    signals.set('fault', '');
    expect(signals.get('radiating')).toBe(false);
  });

  it('counts as on during a fault if it cannot be told not to restart', async () => {
    const { clock, device, signals } = await online(
      'comtech',
      {},
      { ...ON, emulator: { unknownCodes: ['AFR'] } },
    );
    signals.set('fault', 'fan');
    await clock.advance(1000);
    expect(device.values).toMatchObject({ fault: 'fan', rfOn: true });
  });

  it('gets a mute at once after a setting, and again as soon as it is free', async () => {
    const { clock, device, sent, signals } = await online('comtech', {}, ON);
    await clock.advance(230);
    await clock.settle(device.set('attenuationDb', 6.1));
    const startMs = clock.monotonicMs();
    await clock.settle(device.amplifier.mute());
    const mutes = sent
      .filter(({ bytes }) => bytes.includes('MUT=1'))
      .map(({ atMs }) => atMs - startMs);
    expect(settings(sent)).toEqual(['AFR=0', 'ATT=06.00', 'MUT=1', 'MUT=1']);
    expect(mutes[0]).toBeLessThan(2);
    expect(signals.get('radiating')).toBe(false);
  });

  it('gets settings far enough apart that none finds it busy', async () => {
    const { clock, device, sent } = await online('comtech');
    await clock.settle(Promise.all([1, 2, 3].map((db) => device.set('attenuationDb', db))));
    expect(settings(sent)).toEqual(['AFR=0', 'ATT=01.00', 'ATT=02.00', 'ATT=03.00']);
  });

  it('is switched off if it refuses the mute', async () => {
    const { clock, device, wire, sent } = await online('comtech', {}, ON);
    wire.tamper = (bytes, reply) => reply(Buffer.from(String(bytes).replace('MUT=\r', 'MUT*\r')));
    await clock.settle(device.amplifier.mute());
    expect(settings(sent).at(-1)).toBe('AMP=0');
    expect(device.values.rfOn).toBe(false);
  });

  it.each([[['SFS']], [['CAS', 'CMS']]])(
    'still gives faults and power without %j',
    async (unknownCodes) => {
      const { clock, device, signals } = await online(
        'comtech',
        {},
        { ...ON, emulator: { unknownCodes } },
      );
      expect(device.values).toMatchObject({ fault: '', forwardPowerDbm: 40 });
      signals.set('fault', 'fan');
      await clock.advance(600);
      expect(device.values.fault).toMatch(/fan|summary/);
    },
  );

  it.each(['refuses', 'ignores'])('works if it %s everything but the mute', async (habit) => {
    const unknownCodes = ['AFR', 'SFS', 'CAS', 'CMS', 'RMS', 'ATT', 'AMP', 'AUX'];
    const { clock, device, wire, signals } = emulated(
      'comtech',
      {},
      { ...ON, emulator: { unknownCodes } },
    );
    if (habit === 'ignores') wire.tamper = (bytes, reply) => bytes.includes('!') || reply(bytes);
    let changes = 0;
    device.onStatus(() => changes++);
    await clock.advance(200_000);
    expect(changes).toBe(1);
    expect(device.values).toMatchObject({
      rfOn: true,
      fault: '',
      temperatureC: null,
      permitObeyed: null,
    });
    await clock.settle(device.amplifier.mute());
    await clock.settle(device.amplifier.unmute());
    expect(signals.get('radiating')).toBe(true);
  });

  it('says from its first reading whether it obeys its mute pin, and when that changes', async () => {
    const plant = { ...ON, emulator: { ignoresMutePin: true } };
    const { clock, device, signals } = emulated('comtech', {}, plant);
    const first = [];
    device.onStatus(() => first.push(device.values.permitObeyed));
    signals.set('permit', false);
    await clock.advance(3000);
    expect([first, signals.get('radiating')]).toEqual([[false], true]);
    signals.set('ignoresMutePin', false);
    await clock.advance(2000);
    expect(device.values).toMatchObject({ permitObeyed: true, hardwareMuted: true });
    expect(signals.get('radiating')).toBe(false);
  });

  it('is seen to be on when its mute pin overrides the mute', async () => {
    const plant = {
      signals: { startsOn: true, permit: false },
      emulator: { mutePinUnmutes: true },
    };
    const { clock, device, signals } = await online('comtech', {}, plant);
    await clock.settle(device.amplifier.mute());
    signals.set('permit', true);
    await clock.advance(400);
    expect([signals.get('radiating'), device.values.rfOn]).toEqual([true, true]);
  });

  it('shows the lock of an external reference', async () => {
    const { clock, device, signals } = await online('comtech', { externalReference: true });
    expect(device.values.referenceLocked).toBe(true);
    signals.set('referenceLocked', false);
    await clock.advance(1500);
    expect(device.values).toMatchObject({
      referenceLocked: false,
      hardwareMuted: true,
      rfOn: false,
    });
  });
});

describe('a Comtech MBT', () => {
  it('shows its oscillator and no frequency, and is never sent one', async () => {
    const { clock, device, sent } = await online('comtech-converter', {
      model: 'mbt',
      loMHz: 13_050,
    });
    await expect(clock.settle(device.converter.tune(14_250))).rejects.toThrow('block converter');
    expect(device.values).toEqual({ loMHz: 13_050, attenuationDb: 10, muted: false, fault: '' });
    expect([device.warnings, lines(sent).filter((line) => line.includes('FRE'))]).toEqual([[], []]);
  });

  it.each([
    [{ model: 'mbt' }, true],
    [{}, false],
  ])('with %j is muted after a fault: %s', async (options, muted) => {
    const plant = { emulator: { block: true } };
    const { signals } = await online('comtech-converter', options, plant);
    signals.set('fault', 'synthesiser');
    signals.set('fault', '');
    expect(signals.get('muted')).toBe(muted);
  });

  it('with no model warns that its tuning is unconfirmed, and makes up no frequency', async () => {
    const { clock, device } = await online('comtech-converter', {}, { emulator: { block: true } });
    await clock.settle(device.converter.tune(14_250));
    expect(device.values.frequencyMHz).toBeNull();
    expect(device.warnings).toEqual([expect.stringContaining('no known unit confirms')]);
  });
});

describe('a seven-byte BUC', () => {
  it('is seen to transmit when its power comes back', async () => {
    const { clock, device, signals } = await online('seven-byte-buc', { checksum: 'zero-sum' });
    signals.set('powered', false);
    signals.set('powered', true);
    await clock.advance(300);
    expect(device.values.rfOn).toBe(true);
  });

  it('takes its carrier frequency', async () => {
    const { clock, device, signals } = await online('seven-byte-buc');
    await clock.settle(device.set('carrierMHz', 14_250));
    expect(signals.get('carrierMHz')).toBe(14_250);
  });
});

describe('a Stellar tube', () => {
  it('counts as on while it remembers a transmit request, until standby cancels it', async () => {
    const { clock, device, signals } = await online('e2v-stellar');
    await clock.settle(device.amplifier.tube.transmit());
    await clock.settle(device.amplifier.unmute());
    await clock.advance(10_000);
    expect(device.values).toMatchObject({
      tubeState: 'warm-up',
      rfOn: true,
      warmUpLeftS: expect.closeTo(170, -1),
    });
    await clock.settle(device.amplifier.tube.standby());
    await clock.advance(180_000);
    expect([device.values.tubeState, device.values.rfOn, signals.get('radiating')]).toEqual([
      'standby',
      false,
      false,
    ]);
  });

  it('does not start by itself after a power cut', async () => {
    const { clock, device, signals } = await online('e2v-stellar', {}, ON);
    signals.set('powered', false);
    await clock.advance(5000);
    signals.set('powered', true);
    await clock.advance(200_000);
    expect([device.values.tubeState, signals.get('radiating')]).toEqual(['standby', false]);
  });

  it('latches a fault until it is reset', async () => {
    const { clock, device, signals } = await online('e2v-stellar', {}, ON);
    signals.set('fault', 'helix');
    signals.set('fault', '');
    await clock.advance(500);
    expect(device.values).toMatchObject({ tubeState: 'fault', fault: 'mean helix current' });
    await expect(clock.settle(device.amplifier.tube.transmit())).rejects.toThrow(
      /refused to transmit.*fault/,
    );
    await clock.settle(device.amplifier.resetFault());
    expect(device.values).toMatchObject({ tubeState: 'standby', fault: '', rfOn: false });
  });

  it('under local control refuses to unmute, but is muted', async () => {
    const { clock, device, signals } = await online('e2v-stellar', {}, ON);
    signals.set('remote', false);
    await clock.advance(500);
    await expect(clock.settle(device.amplifier.unmute())).rejects.toThrow(/under local control/);
    await clock.settle(device.amplifier.mute());
    expect(signals.get('radiating')).toBe(false);
  });
});
