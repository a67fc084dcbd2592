import { suggest } from '../../core/suggest.js';
import { InputError, type KeyPath } from '../../core/validate.js';
import { combinerInputs, combinersAfter } from './combiners.js';
import { groupPlans, ownLnbId } from './group-plans.js';
import type { GraphEdge, GraphNode, GroupPlan, NodeKind, RfConfig, Route } from './types.js';

/** Several signals may pass one node of these kinds. */
const SHARED: readonly NodeKind[] = ['amplifier', 'combiner', 'feed', 'lnb', 'receiver'];
const COVERABLE: readonly NodeKind[] = ['modem', 'converter', 'amplifier', 'lnb', 'down-converter'];

const dotted = (key: KeyPath): string => key.map(String).join('.');

/** The RF equipment as the config joins it. It knows nothing of the present state. */
export class SignalGraph {
  readonly nodes = new Map<string, GraphNode>();
  readonly groups: readonly GroupPlan[];
  readonly chains = new Map<string, Route>();
  /** An antenna's own `lnb` is a path too, under the name of that LNB. */
  readonly downlinks = new Map<string, Route>();
  /** The key that first names each node. */
  private readonly keys = new Map<string, KeyPath>();

  /** Throws for a unit in two places, and for a loop. */
  constructor(private readonly config: RfConfig) {
    this.groups = groupPlans(config);
    this.addChains();
    this.addDownlinks();
    for (const group of this.groups) this.addGroup(group);
  }

  get edges(): GraphEdge[] {
    const edges = new Map<string, GraphEdge>();
    const withSpares = (step: readonly string[]): string[] =>
      step.flatMap((id) => [id, this.groupOf(id)?.spare ?? id]);
    for (const route of [...this.chains.values(), ...this.downlinks.values()]) {
      route.slice(1).forEach((step, at) => {
        for (const from of withSpares(route[at] ?? [])) {
          for (const to of withSpares(step)) {
            const spare = this.nodes.get(from)?.spare ?? this.nodes.get(to)?.spare;
            edges.set(`${from} ${to}`, { from, to, ...(spare && { spare }) });
          }
        }
      });
    }
    return [...edges.values()];
  }

  keyOf(id: string): KeyPath {
    return this.keys.get(id) ?? [];
  }

  /** The group that has it as a unit or as its spare. */
  groupOf(id: string): GroupPlan | undefined {
    const groupId = this.nodes.get(id)?.group;
    return this.groups.find((group) => group.id === groupId);
  }

  /** The chains whose carriers pass a unit, or may pass it if it is a spare. */
  chainsThrough(id: string): string[] {
    const group = this.groupOf(id);
    const places = group?.spare === id ? group.units.map((unit) => unit.id) : [id];
    return [...this.chains]
      .filter(([, route]) => route.flat().some((node) => places.includes(node)))
      .map(([chainId]) => chainId);
  }

  /** What the combiners take from a chain's carrier. */
  combinerLossDb(chainId: string): number {
    const passed = this.chains.get(chainId)?.flat() ?? [];
    return passed.reduce((sum, id) => sum + (this.config.combiners[id]?.lossDb ?? 0), 0);
  }

  private addChains(): void {
    const next = combinerInputs(this.config);
    for (const [id, chain] of Object.entries(this.config.chains)) {
      const step = (
        kind: NodeKind,
        key: 'modem' | 'converter' | 'amplifier' | 'phaseCombinedWith',
      ): string[] => this.add(chain[key], kind, ['chains', id, key]);
      const route = [
        step('modem', 'modem'),
        step('converter', 'converter'),
        [...step('amplifier', 'amplifier'), ...step('amplifier', 'phaseCombinedWith')],
        ...combinersAfter(next, chain.amplifier).map((combiner) =>
          this.add(combiner, 'combiner', ['combiners', combiner]),
        ),
        this.addFeed(chain.antenna, 'transmit', chain.polarisation),
      ];
      this.chains.set(id, withoutGaps(route));
    }
  }

  private addDownlinks(): void {
    const { antennas, downlinks, lnbs, devices } = this.config;
    for (const [id, { lnb, receiver }] of Object.entries(antennas)) {
      if (lnb === undefined) continue;
      const route = [
        this.addFeed(id, 'receive', undefined),
        this.add(ownLnbId(id), 'lnb', ['antennas', id, 'lnb'], `LNB of ${id}`),
        this.add(receiver, 'receiver', ['antennas', id, 'receiver']),
      ];
      this.downlinks.set(ownLnbId(id), withoutGaps(route));
    }
    for (const [id, path] of Object.entries(downlinks)) {
      const key = (name: string): KeyPath => ['downlinks', id, name];
      if (!Object.hasOwn(lnbs, path.lnb)) {
        const remedy = suggest(path.lnb, Object.keys(lnbs));
        throw InputError.at(key('lnb'), `there is no lnbs.${path.lnb}; ${remedy}`);
      }
      const route = [
        this.addFeed(path.antenna, 'receive', path.polarisation),
        this.add(path.lnb, 'lnb', key('lnb')),
        this.add(path.converter, 'down-converter', key('converter')),
        this.add(path.receiver, 'receiver', key('receiver')),
      ];
      this.downlinks.set(id, withoutGaps(route));
    }
    const clash = Object.keys(lnbs).find((id) => Object.hasOwn(devices, id));
    if (clash)
      throw InputError.at(['lnbs', clash], `devices.${clash} has this name; choose another`);
  }

  private addGroup(group: GroupPlan): void {
    let first: GraphNode | undefined;
    for (const { id, key } of group.units) {
      const node = this.nodes.get(id);
      if (node === undefined || !COVERABLE.includes(node.kind)) {
        const units = [...this.nodes.values()].filter(({ kind }) => COVERABLE.includes(kind));
        const remedy = suggest(
          id,
          units.map((unit) => unit.id),
        );
        throw InputError.at(key, `${id} is no unit of a chain or a downlink; ${remedy}`);
      }
      const other = this.groupOf(id);
      if (other) {
        const place = other.units.find((unit) => unit.id === id)?.key ?? other.spareKey;
        throw InputError.at(
          key,
          `${id} is already in another redundancy group, at ${dotted(place)}`,
        );
      }
      first ??= node;
      if (node.kind !== first.kind) {
        const message = `one spare cannot stand in for the ${first.kind} ${first.id} and the ${node.kind} ${id}`;
        throw InputError.at(key, message);
      }
      this.nodes.set(id, { ...node, group: group.id });
    }
    const { spare, spareKey } = group;
    if (first === undefined) return;
    if (this.nodes.has(spare)) throw this.usedTwice(spare, spareKey);
    const label = spare.includes(':') ? `Standby ${first.label}` : spare;
    this.nodes.set(spare, { id: spare, kind: first.kind, label, group: group.id, spare: true });
    this.keys.set(spare, spareKey);
  }

  /** A feed has a port for each direction and polarisation. */
  private addFeed(antenna: string, direction: string, polarisation: string | undefined): string[] {
    const words = [antenna, direction, ...(polarisation ? [polarisation] : [])];
    return this.add(words.join(':'), 'feed', ['antennas', antenna], words.join(' '));
  }

  private add(id: string | undefined, kind: NodeKind, key: KeyPath, label?: string): string[] {
    if (id === undefined) return [];
    const known = this.nodes.get(id);
    if (known === undefined) {
      this.nodes.set(id, { id, kind, label: label ?? id });
      this.keys.set(id, key);
      return [id];
    }
    const sameUse = known.kind === kind && this.keyOf(id).at(-1) === key.at(-1);
    if (sameUse && SHARED.includes(kind)) return [id];
    throw this.usedTwice(id, key);
  }

  private usedTwice(id: string, key: KeyPath): InputError {
    return InputError.at(key, `${id} is already used as ${dotted(this.keyOf(id))}`);
  }
}

const withoutGaps = (route: string[][]): Route => route.filter((step) => step.length > 0);
