import { BoresightError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { type KeyPath, underKey } from '../../core/validate.js';
import type { PointSpec } from '../../core/values.js';
import type { Device, DeviceWith } from '../../equipment/device.js';
import { Contact, Gauge, Output } from './signals.js';

const KINDS = { boolean: 'true or false', number: 'a number' } as const;

const invalid = (message: string): BoresightError => new BoresightError('invalid', message);

/** The station's devices, as the wiring of every feature shares them. */
export interface Rack {
  /** The config key that drives each output or unit, so that none gets two masters. */
  readonly owners: Map<string, string>;
  device(id: string): Device;
  reserve(deviceId: string, point: string, reason: string): void;
}

/** Turns the names under one key of the config into equipment, or says what is wrong with them. */
export class Wiring {
  /** Every device that was named. */
  readonly devices = new Set<Device>();

  constructor(
    private readonly rack: Rack,
    readonly path: KeyPath,
  ) {}

  device<Role extends 'amplifier' | 'converter' | 'modem'>(
    id: string,
    role: Role,
    ...key: KeyPath
  ): DeviceWith<Role> {
    return this.under(key, () => {
      const device = this.rack.device(id);
      if (!device[role]) throw invalid(`the driver of ${id}, ${device.driver}, is no ${role}`);
      this.claim(id, key);
      this.devices.add(device);
      return device as DeviceWith<Role>;
    });
  }

  contact(ref: string, ...key: KeyPath): Contact {
    return new Contact(...this.find(ref, 'boolean', false, key));
  }

  gauge(ref: string, ...key: KeyPath): Gauge {
    const [device, point] = this.find(ref, 'number', false, key);
    return new Gauge(device, point);
  }

  output(ref: string, ...key: KeyPath): Output {
    return new Output(...this.find(ref, 'boolean', true, key));
  }

  /** A relay, and the function that closes it for a time in ms by the point that `pulse` names. */
  pulsedRelay(
    { relay, pulse }: { relay: string; pulse: string },
    ...key: KeyPath
  ): [Contact, (forMs: number) => Promise<void>] {
    const contact = new Contact(...this.find(relay, 'boolean', true, [...key, 'relay']));
    const [device, point] = this.find(pulse, 'number', true, [...key, 'pulse']);
    this.under([...key, 'pulse'], () => {
      if (device.points[point]?.unit !== 'ms') throw invalid(`${pulse} must take a time in ms`);
      if (device !== contact.device || pulsePointOf(device, contact.point, point) !== point) {
        throw invalid(`${pulse} does not pulse ${relay}`);
      }
    });
    return [contact, (forMs) => device.set(point, forMs)];
  }

  /** Whether some key of the config has claimed this device. */
  isClaimed(deviceId: string): boolean {
    return this.rack.owners.has(deviceId);
  }

  private find(
    ref: string,
    type: keyof typeof KINDS,
    drives: boolean,
    key: KeyPath,
  ): [Device, string, boolean] {
    return this.under(key, () => {
      const name = ref.replace(/^not /, '');
      const [id = '', point = ''] = name.split('.');
      const device = this.rack.device(id);
      const fits = (spec?: PointSpec): boolean =>
        spec?.type === type && (!drives || !!spec.settable);
      if (!fits(device.points[point])) {
        const fitting = Object.keys(device.points).filter((other) => fits(device.points[other]));
        const wanted = `${drives ? 'can be set to' : 'reads'} ${KINDS[type]}`;
        throw invalid(`${id} has no point "${point}" that ${wanted}; ${suggest(point, fitting)}`);
      }
      if (drives) {
        this.claim(name, key);
        for (const reserved of [point, pulsePointOf(device, point, point)]) {
          this.rack.reserve(id, reserved, `it is driven as ${this.rack.owners.get(name)}`);
        }
      }
      this.devices.add(device);
      return [device, point, name !== ref];
    });
  }

  private claim(name: string, key: KeyPath): void {
    const owner = this.rack.owners.get(name);
    if (owner !== undefined) throw invalid(`${name} is already used as ${owner}`);
    this.rack.owners.set(name, [...this.path, ...key].map(String).join('.'));
  }

  private under<T>(key: KeyPath, work: () => T): T {
    return underKey([...this.path, ...key], work);
  }
}

/** On a relay module, `pulse3Ms` is a second way to close `relay3`. */
function pulsePointOf(device: Device, relay: string, otherwise: string): string {
  const pulse = relay.replace(/^relay(\d+)$/, 'pulse$1Ms');
  return pulse !== relay && pulse in device.points ? pulse : otherwise;
}
