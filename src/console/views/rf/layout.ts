/** Where the blocks and wires of a chain go: across a screen, or down a phone. */
import type { ChainUnit, Side } from '../../../api/types.js';

export interface Place {
  readonly x: number;
  readonly y: number;
}

export interface Wire {
  readonly path: string;
  /** The wire carries the signal while this side is on line. With no side it always does. */
  readonly side?: Side;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly input: Place;
  readonly units: readonly (ChainUnit & Place)[];
  readonly antenna: Place;
  readonly wires: readonly Wire[];
  readonly changeOver?: {
    readonly at: Place;
    readonly label: Place;
    readonly load: Place;
    readonly toLoad: string;
    /** The ways through the switch in each position. */
    readonly through: Record<Side, { readonly toAntenna: string; readonly toLoad: string }>;
  };
}

export const BLOCK = { width: 156, height: 84 } as const;
export const SWITCH_SIZE = 56;

export function layOut(units: readonly ChainUnit[], down: boolean): Layout {
  const paired = units.some(({ role }) => role === 'standby');
  const length = down ? BLOCK.height : BLOCK.width;
  const breadth = down ? BLOCK.width : BLOCK.height;
  const gap = down ? 36 : 48;
  const lane = paired ? breadth / 2 + 8 : 0;
  const middle = lane + breadth / 2 + 2;
  const at = (along: number, aside = 0): Place =>
    down ? { x: middle + aside, y: along } : { x: along, y: middle + aside };
  const wire = (...corners: (readonly [number, number])[]): string =>
    corners
      .map(([along, aside]) => at(along, aside))
      .map(({ x, y }, index) => `${index ? 'L' : 'M'}${x} ${y}`)
      .join('');

  const stages = units.some(({ role }) => role === 'converter') ? 2 : 1;
  const stage = (index: number): number => 2 + length / 2 + index * (length + gap);
  const [source, amplifiers] = [stage(stages - 1), stage(stages)];
  const fork = amplifiers - (length + gap) / 2;
  const join = amplifiers + (length + gap) / 2;
  const changeOver = join + gap / 2 + SWITCH_SIZE / 2;
  const split = changeOver + SWITCH_SIZE / 2 + gap / 2;
  const end = paired ? split + (gap + length) / 2 : stage(stages + 1);
  const [enters, leaves] = [changeOver - SWITCH_SIZE / 2, changeOver + SWITCH_SIZE / 2];
  const port = SWITCH_SIZE / 4;
  const sign = { converter: 0, main: -1, standby: 1 } as const;
  const branch = (side: Side): Wire => {
    const [wide, narrow] = [sign[side] * lane, sign[side] * port];
    const path = wire(
      [source, 0],
      [fork, 0],
      [fork, wide],
      [join, wide],
      [join, narrow],
      [enters, narrow],
    );
    return { side, path };
  };
  const through = (side: Side): { toAntenna: string; toLoad: string } => ({
    toAntenna: wire([enters, sign[side] * port], [leaves, -port]),
    toLoad: wire([enters, -sign[side] * port], [leaves, port]),
  });
  const outlet = (way: number): string =>
    wire([leaves, way * port], [split, way * port], [split, way * lane], [end, way * lane]);

  const corner = at(end + length / 2 + 2, middle);
  return {
    width: corner.x,
    height: corner.y,
    input: at(stage(0)),
    units: units.map((unit) => ({
      ...unit,
      ...at(unit.role === 'converter' ? source : amplifiers, sign[unit.role] * lane),
    })),
    antenna: at(end, -lane),
    wires: paired
      ? [
          { path: wire([stage(0), 0], [source, 0]) },
          branch('standby'),
          branch('main'),
          { path: outlet(-1) },
        ]
      : [{ path: wire([stage(0), 0], [end, 0]) }],
    ...(paired && {
      changeOver: {
        at: at(changeOver),
        label: at(changeOver, down ? 88 : 66),
        load: at(end, lane),
        toLoad: outlet(1),
        through: { main: through('main'), standby: through('standby') },
      },
    }),
  };
}
