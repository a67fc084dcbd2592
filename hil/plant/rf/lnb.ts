import type { Cancel, Clock } from '../../../src/core/clock.js';
import type { Signals } from '../signals.js';
import { type SwitchWires, WaveguideSwitch } from './waveguide-switch.js';
import { Wire } from './wire.js';

/** An LNB that draws less than this is dead. */
const LEAST_MA = 20;

interface UnitWires {
  readonly power?: string;
  readonly current?: string;
}

export interface LnbWires extends UnitWires {
  readonly standby?: UnitWires;
  readonly switch?: SwitchWires;
}

/** Takes the beacon away while the LNB on line is dead or unpowered, or its switch is moving. */
export function wireLnb(
  wires: LnbWires,
  sky: { outages: number },
  signalsOf: (device: string) => Signals,
  clock: Clock,
): Cancel {
  const selector = wires.switch && new WaveguideSwitch(wires.switch, signalsOf, clock);
  let silent = false;
  const update = (): void => {
    const position = selector?.position ?? 'main';
    const now = position === 'between' || !works[position]();
    sky.outages += Number(now) - Number(silent);
    silent = now;
  };
  const watch = ({ power, current }: UnitWires = {}): (() => boolean) => {
    const supply = power === undefined ? undefined : new Wire(power, signalsOf);
    const [device, name = ''] = current?.split('.') ?? [];
    const meter = device === undefined ? undefined : signalsOf(device);
    supply?.onChange(update);
    meter?.onChange(update);
    return () => (supply?.on ?? true) && Number(meter?.get(name) ?? LEAST_MA) >= LEAST_MA;
  };
  const works = { main: watch(wires), standby: watch(wires.standby) };
  selector?.changed.add(update);
  update();
  return () => selector?.stop();
}
