import type { EmergencyStopView } from '../safety/interface.js';
import { directoryOf } from '../station/directory.js';
import type { StationPart } from '../station/types.js';
import { registerChainCommands, registerDownlinkCommands } from './commands.js';
import type { Context } from './context.js';
import { Feeds } from './feed/index.js';
import { checkGraph } from './graph/check-graph.js';
import { graphView } from './graph/graph-view.js';
import { SignalGraph } from './graph/signal-graph.js';
import type { ChainViews } from './interface.js';
import * as receiving from './receive/index.js'; // deferred
import { registerRedundancyCommands } from './redundancy/commands.js';
import { Covers } from './redundancy/covers.js';
import * as groupViews from './redundancy/group-view.js'; // deferred
import { registerCarrierCommands } from './transmit/carrier-commands.js';
import { addSectorsQuery } from './sectors-query.js';
import { Chain } from './transmit/chain.js';
import { TransmitEquipment } from './transmit/equipment.js';
import { overlapAlarms } from './transmit/overlap.js';

/** The tightest limit that a chain on this antenna states, which probing must stay inside. */
export function pointingLimitOf(
  { chains }: Context['config'],
  antennaId: string,
): number | undefined {
  const limitsDeg = Object.values(chains)
    .filter(({ antenna }) => antenna === antennaId)
    .flatMap(({ maxPointingErrorDeg }) => maxPointingErrorDeg ?? []);
  return limitsDeg.length > 0 ? Math.min(...limitsDeg) : undefined;
}

/** The transmit chains and the LNBs. What is not configured costs nothing. */
export function createRf(
  context: Context,
  emergencyStop: EmergencyStopView,
): StationPart & { readonly chains: ChainViews } {
  const antennas = context.antennas.all().map(({ id, config }) => [id, config] as const);
  const keys = { ...context.config, antennas: Object.fromEntries(antennas) };
  const graph = new SignalGraph(keys);
  checkGraph(graph, keys);
  const covers = new Covers(graph, context);
  const isTuned = context.antennas
    .all()
    .some(({ receiver }) => receiver?.receiver.tune !== undefined);
  const receives = isTuned || graph.downlinks.size > 0;
  const receiveSide = receives ? new receiving.ReceiveSide(graph, covers, context) : undefined;
  const equipment = new TransmitEquipment(graph, covers, context);
  const chains = Object.entries(context.config.chains).map(
    ([id, config]) => new Chain(id, config, context, equipment, emergencyStop),
  );
  const views = [...covers.groups]
    .filter(([id]) => Object.hasOwn(context.config.redundancy, id))
    .map(([id, group]) => groupViews.groupView(id, group, context));
  views.push(...equipment.views);
  if (graph.nodes.size > 0) views.push(graphView(graph, covers, context));
  const feeds = new Feeds(context, chains);
  views.push(...overlapAlarms(chains, (chain) => feeds.polarisationOf(chain), context));
  const tick = (): void => {
    receiveSide?.tick();
    feeds.tick();
    for (const chain of chains) chain.tick();
    for (const view of views) view();
  };
  for (const { id, amplifier, modem } of context.devices.all()) {
    if ((amplifier ?? modem) && !context.wiringAt().isClaimed(id)) {
      context.warn(`${id} is in no chain, so nothing will mute it`);
    }
  }
  const directory = directoryOf('chain', new Map(chains.map((chain) => [chain.id, chain])));
  registerChainCommands(context, directory);
  registerCarrierCommands(context, directory, feeds);
  addSectorsQuery(context);
  registerDownlinkCommands(context, receiveSide);
  registerRedundancyCommands(context, covers, tick);
  context.addReset(
    'chain',
    async (id) => {
      const chain = directory.get(id);
      await emergencyStop.reset(chain.antenna.id);
      await chain.reset();
    },
    (id) => directory.get(id).antenna.id,
  );
  return {
    chains: directory,
    afterStart() {
      receiveSide?.start();
      for (const { carrier } of chains) carrier.start();
    },
    tick,
    async stop() {
      receiveSide?.stop();
      await Promise.all(chains.map((chain) => chain.stop()));
    },
    async close() {
      await Promise.all(chains.map((chain) => chain.close()));
    },
  };
}
