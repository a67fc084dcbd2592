import { Listeners } from '../../../src/core/listeners.js';
import type { Signals } from '../signals.js';
import { isOpen } from './exciter.js';
import type { DownlinkKeys, LnbWires, RfKeys } from './keys.js';
import type { Switchgear } from './ladder.js';
import { Wire } from './wire.js';

/** An LNB that draws less than this is dead. */
const LEAST_MA = 20;

/** The receive paths as they really are. An antenna hears no beacon while its receiver has none. */
export class PlantReceive {
  readonly updated = new Listeners();
  private readonly works = new Map<string, () => boolean>();
  private readonly deaf = new Set<string>();

  constructor(
    private readonly config: RfKeys,
    private readonly switchgear: Switchgear,
    private readonly signalsOf: (device: string) => Signals,
    private readonly skyOf: (antenna: string) => { outages: number },
  ) {
    for (const [id, wires] of Object.entries(config.lnbs)) this.works.set(id, this.watchLnb(wires));
    for (const { converter, select } of Object.values(config.downlinks)) {
      if (select !== undefined) new Wire(select, signalsOf).onChange(this.update);
      for (const id of converter === undefined ? [] : switchgear.choicesFor(converter)) {
        const unit = signalsOf(id);
        unit.onChange(this.update);
        this.works.set(id, () => isOpen(unit) && !unit.get('fault'));
      }
    }
    switchgear.changed.add(this.update);
    this.update();
  }

  /** Every unit of the path is joined, and works. */
  passes({ lnb, converter }: DownlinkKeys): boolean {
    return [lnb, converter ?? []]
      .flat()
      .every((place) => this.works.get(this.switchgear.inPlaceOf(place) ?? '')?.() ?? false);
  }

  private readonly update = (): void => {
    for (const [id, { receiver }] of Object.entries(this.config.antennas)) {
      const paths = Object.values(this.config.downlinks).filter(
        (path) => path.antenna === id && path.receiver === receiver,
      );
      const joined = paths.filter(({ select }) => !select || new Wire(select, this.signalsOf).on);
      const deaf = paths.length > 0 && !joined.some((path) => this.passes(path));
      if (deaf === this.deaf.has(id)) continue;
      this.skyOf(id).outages += deaf ? 1 : -1;
      if (deaf) this.deaf.add(id);
      else this.deaf.delete(id);
    }
    this.updated.emit();
  };

  private watchLnb({ power, current }: LnbWires): () => boolean {
    const supply = power === undefined ? undefined : new Wire(power, this.signalsOf);
    const [device, name = ''] = current?.split('.') ?? [];
    const meter = device === undefined ? undefined : this.signalsOf(device);
    supply?.onChange(this.update);
    meter?.onChange(this.update);
    return () => (supply?.on ?? true) && Number(meter?.get(name) ?? LEAST_MA) >= LEAST_MA;
  }
}
