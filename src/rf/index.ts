import type { EmergencyStopView } from '../safety/interface.js';
import { directoryOf } from '../station/directory.js';
import type { StationPart } from '../station/types.js';
import { registerChainCommands, registerDownlinkCommands } from './commands.js';
import type { Context } from './context.js';
import type { ChainViews } from './interface.js';
import { Downlink } from './receive/downlink.js';
import { Lnb } from './receive/lnb.js';
import { Chain } from './transmit/chain.js';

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

function createDownlinks(context: Context): Map<string, Downlink> {
  const downlinks = new Map<string, Downlink>();
  for (const antenna of context.antennas.all()) {
    const { id, config, receiver } = antenna;
    const wiring = context.wiringAt('antennas', id, 'lnb');
    const lnb = config.lnb && new Lnb(antenna, config.lnb, context, wiring);
    if (lnb || receiver?.receiver.tune) downlinks.set(id, new Downlink(antenna, lnb, context));
  }
  registerDownlinkCommands(context, downlinks);
  return downlinks;
}

/** The transmit chains and the LNBs. What is not configured costs nothing. */
export function createRf(
  context: Context,
  emergencyStop: EmergencyStopView,
): StationPart & { readonly chains: ChainViews } {
  const downlinks = [...createDownlinks(context).values()];
  const chains = Object.entries(context.config.chains).map(
    ([id, config]) => new Chain(id, config, context, context.wiringAt('chains', id), emergencyStop),
  );
  for (const { id, amplifier } of context.devices.all()) {
    if (amplifier && !context.wiringAt().isClaimed(id)) {
      context.warn(`${id} is in no chain, so nothing will mute it`);
    }
  }
  const directory = directoryOf('chain', new Map(chains.map((chain) => [chain.id, chain])));
  registerChainCommands(context, directory);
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
      for (const { carrier } of chains) carrier.start();
    },
    tick() {
      for (const { lnb } of downlinks) lnb?.tick();
      for (const chain of chains) chain.tick();
    },
    async stop() {
      for (const downlink of downlinks) downlink.stop();
      await Promise.all(chains.map((chain) => chain.stop()));
    },
  };
}
