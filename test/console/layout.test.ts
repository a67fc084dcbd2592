import fc from 'fast-check';
import { expect, it } from 'vitest';
import { layOut, TRANSMIT } from '../../src/console/views/rf/layout.js';
import { SignalGraph } from '../../src/rf/graph/signal-graph.js';
import { parseConfig } from '../../src/assembly/config/load.js';

const SWITCH = { toMain: 'io.a', toStandby: 'io.b', atMain: 'io.c', atStandby: 'io.d' };
const chain = fc.record({ modem: fc.boolean(), converter: fc.boolean(), amplifier: fc.nat(4) });

function graphOf(drawn, spared, combined) {
  const chains = drawn.map(({ modem, converter, amplifier }, at) => ({
    antenna: 'dish',
    amplifier: `hpa-${amplifier}`,
    ...(modem && { modem: `modem-${at}` }),
    ...(converter && { converter: `up-${at}` }),
  }));
  const unitsOf = (role) => [...new Set(chains.flatMap((keys) => keys[role] ?? []))];
  const groups = spared
    .filter((role) => unitsOf(role).length > 0)
    .map((role) => {
      const units = unitsOf(role).map((id) => [id, { switch: SWITCH }]);
      return [role, { spare: `${role}-s`, units: Object.fromEntries(units) }];
    });
  const [a, b, c] = unitsOf('amplifier');
  return new SignalGraph(
    parseConfig({
      version: 1,
      station: { id: 'here', latitudeDeg: 48, longitudeDeg: 21 },
      chains: Object.fromEntries(chains.map((keys, at) => [`chain-${at}`, keys])),
      redundancy: Object.fromEntries(groups),
      combiners: combined && c ? { one: { inputs: [a, b] }, two: { inputs: ['one', c] } } : {},
    }),
  );
}

it('gives every unit of any graph a place of its own, and leads no wire through a block', () => {
  const graphs = fc.tuple(
    fc.array(chain, { minLength: 1, maxLength: 12 }),
    fc.subarray(['modem', 'converter', 'amplifier']),
    fc.boolean(),
  );
  const holds = (keys) => {
    const graph = graphOf(...keys);
    const { blocks, wires, rows } = layOut([...graph.nodes.values()], graph.edges, TRANSMIT);
    const inTheWay = (cell) =>
      blocks.filter(({ column, row }) => column === cell.column && Math.abs(row - cell.row) < 0.99);
    expect([blocks.length, wires.length]).toEqual([graph.nodes.size, graph.edges.length]);
    for (const block of blocks) {
      expect([inTheWay(block).length, block.row >= 0, block.row <= rows - 1]).toEqual([
        1,
        true,
        true,
      ]);
    }
    for (const { through } of wires) {
      expect(through.map(({ column }) => column - through[0].column)).toEqual([...through.keys()]);
      expect(through.slice(1, -1).flatMap(inTheWay)).toEqual([]);
    }
  };
  fc.assert(fc.property(graphs, holds), { seed: 1, numRuns: 60 });
});
