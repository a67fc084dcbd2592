import type { AxisModel } from '../../plant/models.js';
import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';

const MODELS = ['rot1prog', 'rot2prog', 'md01'] as const;

/** Settings: `pulsesPerDeg`, as in a Rot2Prog's menu; `logLines`, for an MD-01 that chatters. */
function create(
  { options, send, mount }: EmulatorContext,
  model: (typeof MODELS)[number],
): Emulator {
  const { az, el } = mount();
  const pulses = model === 'md01' ? 10 : Number(options.pulsesPerDeg ?? 2);
  let input = Buffer.alloc(0);

  const digits = (axis: AxisModel, perDeg: number, width: number): number[] =>
    [...String(Math.round((axis.encoderDeg() + 360) * perDeg)).padStart(width, '0')].map(Number);

  function report(fine: boolean): void {
    if (options.logLines) send(Buffer.from('4711: Watchdog W 1234 ok\r\n'));
    if (model === 'rot1prog') send(Buffer.of(0x57, ...digits(az, 1, 3), 0x20));
    else if (fine) send(Buffer.of(0x58, ...digits(az, 100, 5), ...digits(el, 100, 5), 0x20));
    else send(Buffer.of(0x57, ...digits(az, 10, 4), pulses, ...digits(el, 10, 4), pulses, 0x20));
  }

  function obey(frame: Buffer): void {
    const goTo = (axis: AxisModel, at: number, width: number, perDeg: number): void => {
      const text = frame.toString('latin1', at, at + width);
      if (/^\d+$/.test(text)) axis.moveTo(Number(text) / perDeg - 360);
    };
    const code = frame[11];
    if (code === 0x0f) for (const axis of [az, el]) axis.stop();
    if (code === 0x0f || code === 0x1f) report(false);
    else if (code === 0x2f && model === 'rot1prog') goTo(az, 1, 3, 1);
    else if (code === 0x2f) {
      goTo(az, 1, 4, pulses);
      goTo(el, 6, 4, pulses);
      if (model === 'md01') report(false);
    } else if (model !== 'md01') return;
    else if (code === 0x6f) report(true);
    else if (code === 0x5f) {
      goTo(az, 1, 5, 100);
      goTo(el, 6, 5, 100);
      report(true);
    } else if (code === 0x14) {
      const bit = (place: number): number => (frame.readUInt8(1) >> place) & 1;
      az.run((bit(1) - bit(0)) * az.speedDegS);
      el.run((bit(2) - bit(3)) * el.speedDegS);
    }
  }

  return {
    receive(bytes) {
      input = Buffer.concat([input, bytes]);
      while (input.length >= 13) {
        const framed = input[0] === 0x57 && input[12] === 0x20;
        if (framed) obey(input);
        input = input.subarray(framed ? 13 : 1);
      }
    },
  };
}

export const spidEmulators: EmulatorDefinition[] = MODELS.map((model) => ({
  driver: model,
  create: (context) => create(context, model),
}));
