import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { onArduino } from './arduino.js';
import { textInput } from './text-input.js';

/**
 * Setting `dialect`: `yaesu`; `silent`, which acknowledges nothing; `mute`, which never answers;
 * `wide`, with four digits of azimuth; or `k3ng`. With `picksWrap` it
 * goes to a bearing on the nearest wrap, as K3NG does. It refuses an elevation over `maxElDeg`.
 */
function create({ options, send, mount }: EmulatorContext, model: 'a' | 'b'): Emulator {
  const { az, el } = mount();
  const k3ng = options.dialect === 'k3ng';
  const acknowledgement = k3ng ? '\r\n' : options.dialect === 'silent' ? '' : '\r';
  let speedShare = 1;

  const field = (name: string, deg: number): string => {
    const whole = k3ng ? Math.trunc(deg) : Math.max(0, Math.round(deg));
    const digits = whole < 0 ? `00${whole}` : String(whole).padStart(3, '0');
    return model === 'b' ? `${name}=${digits}` : `${whole < 0 ? '-' : '+'}0${digits}`;
  };
  const azimuth = (): string =>
    field('AZ', k3ng || options.reportsBearing ? (az.encoderDeg() + 360) % 360 : az.encoderDeg());
  const elevation = (): string => field('EL', el.encoderDeg());

  function wrapFor(azDeg: number): number {
    if (!options.picksWrap || azDeg > 360) {
      // With the stop in the south, the bearings west of north lie below zero.
      return azDeg > az.maxDeg && azDeg - 360 >= az.minDeg ? azDeg - 360 : azDeg;
    }
    const firstDeg = az.minDeg + ((((azDeg - az.minDeg) % 360) + 360) % 360);
    const overlaps = firstDeg + 360 < az.maxDeg;
    return overlaps && az.encoderDeg() >= firstDeg + 180 ? firstDeg + 360 : firstDeg;
  }

  function goTo(azDeg: number, elDeg?: number): boolean {
    if (azDeg > 450 || (elDeg ?? 0) > Number(options.maxElDeg ?? 180)) return false;
    az.moveTo(wrapFor(azDeg));
    if (elDeg !== undefined) el.moveTo(elDeg);
    return true;
  }

  function act(command: string): boolean {
    const move = /^(?:M(\d{3})|W(\d{3}) (\d{3}))$/.exec(command);
    if (move) return move[1] ? goTo(Number(move[1])) : goTo(Number(move[2]), Number(move[3]));
    if (/^X[1-4]$/.test(command)) speedShare = Number(command[1]) / 4;
    else if (command === 'R') az.run(speedShare * az.speedDegS);
    else if (command === 'L') az.run(-speedShare * az.speedDegS);
    else if (command === 'U') el.run(el.speedDegS);
    else if (command === 'D') el.run(-el.speedDegS);
    else if (command === 'A') az.stop();
    else if (command === 'E') el.stop();
    else if (command === 'S') for (const axis of [az, el]) axis.stop();
    else return false;
    return true;
  }

  function answer(command: string): string {
    if (command === 'C' || (command === 'C2' && options.azimuthOnly)) return `${azimuth()}\r\n`;
    if (command === 'C2' && options.dialect === 'wide')
      return `${azimuth().replace('=', '=0')}${elevation()}\r\n`;
    if (command === 'C2')
      return `${azimuth()}${model === 'b' && !k3ng ? '  ' : ''}${elevation()}\r\n`;
    if (command === 'B') return `${elevation()}\r\n`;
    return act(command) ? acknowledgement : '?>\r\n';
  }

  return {
    receive: textInput(/\r/, (command) => {
      const text = answer(command.replaceAll('\n', '').toUpperCase());
      if (text !== '' && options.dialect !== 'mute') send(Buffer.from(text, 'latin1'));
    }),
  };
}

export const gs232Emulators: EmulatorDefinition[] = (['a', 'b'] as const).map((model) => ({
  driver: `gs232${model}`,
  create: (context) => onArduino(context, create(context, model)),
}));
