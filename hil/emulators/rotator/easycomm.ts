import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { onArduino } from './arduino.js';
import { textInput } from './text-input.js';

/**
 * Setting `dialect`: `standard`; `satnogs`, where a bare axis word is a move to 0 and a stop is
 * answered; or `k3ng`, which answers with bare numbers. Signal `error` is the error register.
 */
function create({ options, send, mount, signals }: EmulatorContext, level: number): Emulator {
  const { az, el } = mount();
  const { dialect } = options;
  signals.declare({ error: dialect === 'satnogs' ? 1 : 0 });

  const report = (word: string, deg: number): string => {
    const prefix = dialect !== 'k3ng' ? word : deg < 0 ? '' : '+';
    return prefix + deg.toFixed(1);
  };
  const position = (): string =>
    `${report('AZ', az.encoderDeg())} ${report('EL', el.encoderDeg())}`;
  const directions = { L: [az, -1], R: [az, 1], D: [el, -1], U: [el, 1] } as const;

  function obeyWord(word: string, bareIsMove: boolean): string | void {
    const name = word.slice(0, 2);
    const value = word.slice(2);
    if (name === 'AZ' || name === 'EL') {
      const axis = name === 'AZ' ? az : el;
      if (value === '' && !bareIsMove) return report(name, axis.encoderDeg());
      if (Number.isFinite(Number(value))) axis.moveTo(Number(value));
    } else if (word === 'SA') az.stop();
    else if (word === 'SE') el.stop();
    else if (level === 1) return;
    else if (word === 'PARK' || word === 'RESET') for (const axis of [az, el]) axis.moveTo(0);
    else if (word === 'VE') return dialect === 'satnogs' ? 'VESatNOGS-v2.2' : 'VE1.0';
    else if (/^M[LRDU]$/.test(word) || (level === 3 && /^V[LRDU]\d+$/.test(word))) {
      const [axis, sign] = directions[word[1] as keyof typeof directions];
      axis.run(sign * (value === '' ? axis.speedDegS : Number(value) / 1000));
    } else if (level === 2) return;
    else if (word === 'GE') return `GE${signals.get('error')}`;
    else if (word === 'GS') return az.motorRateDegS() || el.motorRateDegS() ? 'GS2' : 'GS1';
  }

  function obey(line: string): void {
    const bareIsMove = dialect === 'satnogs' && !line.startsWith('AZ EL');
    let answer = '';
    for (const word of line.split(' ')) {
      const part = word === '' ? undefined : obeyWord(word, bareIsMove);
      if (part) answer = answer === '' ? part : `${answer} ${part}`;
    }
    if (dialect === 'satnogs' && /^(SA SE|PARK|RESET)/.test(line)) answer = position();
    if (answer !== '' && level > 1) send(Buffer.from(`${answer}\n`, 'latin1'));
  }

  return { receive: textInput(/[\r\n]/, obey) };
}

export const easycommEmulators: EmulatorDefinition[] = [1, 2, 3].map((level) => ({
  driver: `easycomm${level}`,
  create: (context) => onArduino(context, create(context, level)),
}));
