import type { Value } from '../../../src/core/values.js';
import type { EmulatorContext } from '../emulator.js';
import { readProfile } from '../profile/file.js';
import { type EmulatedPoints, emulatePoints, type PointsProfile } from '../profile/points.js';
import type { Tlv } from './ber.js';
import { askedFor, codesFor, firstValue, meaningOf, packCode } from './values.js';
import { plainOid, type ProfilePoint } from './values.js';

const INCONSISTENT_VALUE = 12;
export const NOT_WRITABLE = 17;

/** Text that sorts as the OID does. */
const rank = (oid: string): string => oid.replace(/\d+/g, (arc) => arc.padStart(10, '0'));

/** The device's objects. A point that no role joins to the plant is the signal of its name. */
export class EmulatedObjects {
  private readonly points: [string, ProfilePoint][];
  private readonly oids: string[];
  readonly behind: EmulatedPoints;

  constructor(private readonly context: EmulatorContext) {
    const profile = readProfile<PointsProfile & { points: Record<string, ProfilePoint> }>(context);
    this.behind = emulatePoints(context, profile);
    this.points = Object.entries<ProfilePoint>(profile.points);
    for (const [name, point] of this.points) context.signals.declare({ [name]: firstValue(point) });
    const oids = new Set(this.points.map(([, { oid }]) => plainOid(oid)));
    this.oids = [...oids].sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  }

  private sharing(oid: string): [string, ProfilePoint][] {
    return this.points.filter(([, point]) => plainOid(point.oid) === plainOid(oid));
  }

  /** Points that share an OID are views of one value, so a change to one shows in the others. */
  align(name: string): void {
    const { signals } = this.context;
    const point = this.points.find(([other]) => other === name)?.[1];
    if (!point) return;
    const others = this.sharing(point.oid).filter(([other]) => other !== name);
    const [usual] = codesFor(point, signals.get(name));
    if (usual === undefined || this.agreedCode(point.oid) !== undefined) return;
    for (const [other, its] of others) signals.set(other, meaningOf(its, usual));
  }

  read(oid: string): Buffer | undefined {
    const [name, point] = this.sharing(oid)[0] ?? [];
    if (name === undefined || !point) return undefined;
    const code = this.agreedCode(oid) ?? codesFor(point, this.behind.read(name))[0];
    return code === undefined ? undefined : packCode(point, code);
  }

  after(oid: string): string | undefined {
    return this.oids.find((other) => rank(other) > rank(oid) && this.read(other));
  }

  /** Sets all or none. Gives the error status, and the place of its cause from 1. */
  write(varbinds: readonly { oid: string; value: Tlv }[]): [number, number] {
    const values: Record<string, Value> = {};
    for (const [index, { oid, value }] of varbinds.entries()) {
      const outcomes = this.points
        .filter(([, { set, access }]) => set ?? (access ?? 'read') !== 'read')
        .filter(([, point]) => plainOid(point.set?.oid ?? point.oid) === oid)
        .map(([name, point]) => ({ name, ...askedFor(point, value) }));
      const outcome = outcomes.find((each) => 'value' in each) ?? outcomes[0];
      if (outcome === undefined) return [NOT_WRITABLE, index + 1];
      if ('status' in outcome) return [outcome.status, index + 1];
      values[outcome.name] = outcome.value;
    }
    return this.behind.write(values) ? [0, 0] : [INCONSISTENT_VALUE, 1];
  }

  private agreedCode(oid: string): string | undefined {
    const views = this.sharing(oid).map(([name, point]) => ({
      point,
      value: this.behind.read(name),
    }));
    return views
      .flatMap(({ point, value }) => codesFor(point, value))
      .find((code) => views.every(({ point, value }) => meaningOf(point, code) === value));
  }
}
