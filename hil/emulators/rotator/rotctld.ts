import type { AxisModel } from '../../plant/models.js';
import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { textInput } from './text-input.js';

const reaches = (axis: AxisModel, deg: number): boolean => deg >= axis.minDeg && deg <= axis.maxDeg;

function create({ send, mount }: EmulatorContext): Emulator {
  const { az, el } = mount();

  function answer([command, first, second]: string[]): string {
    if (command === 'p') return `${az.encoderDeg().toFixed(2)}\n${el.encoderDeg().toFixed(2)}`;
    if (command === '\\dump_state') {
      const limits = `min_az=${az.minDeg}\nmax_az=${az.maxDeg}\nmin_el=${el.minDeg}\nmax_el=${el.maxDeg}`;
      return `1\n1\n${limits}\nsouth_zero=0\nrot_type=AzEl\ndone`;
    }
    if (command === 'P') {
      if (!reaches(az, Number(first)) || !reaches(el, Number(second))) return 'RPRT -1';
      az.moveTo(Number(first));
      el.moveTo(Number(second));
    } else if (command === 'S') for (const axis of [az, el]) axis.stop();
    else return 'RPRT -4';
    return 'RPRT 0';
  }

  return {
    receive: textInput(/\n/, (line) => {
      const words = line.trim().split(/ +/);
      if (words[0] !== 'q') send(Buffer.from(`${answer(words)}\n`));
    }),
  };
}

export const rotctldEmulator: EmulatorDefinition = { driver: 'rotctld', networkOnly: true, create };
