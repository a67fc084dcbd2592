import { directoryOf } from '../station/directory.js';
import type { StationContext, StationPart } from '../station/types.js';
import { Chain } from './transmit/chain.js';
import { registerAntennaCommands, registerChainCommands } from './commands.js';
import { createDeIcer, type DeIcer } from '../safety/de-icing.js';
import { Downlink } from './receive/downlink.js';
import { EmergencyStop } from '../safety/emergency-stop.js';
import { Lnb } from './receive/lnb.js';
import { watchSite } from '../safety/site.js';
import { windStow } from '../safety/wind-stow.js';
import { Wiring, type WiringAt } from '../station/wiring/wiring.js';

/** What the antennas have beside their mounts: LNBs, wind stow and de-icing. */
function equipAntennas(
  context: StationContext,
  wiringAt: WiringAt,
): { ticks: (() => void)[]; downlinks: Downlink[] } {
  const ticks: (() => void)[] = [];
  const downlinks = new Map<string, Downlink>();
  const deIcers = new Map<string, DeIcer>();
  for (const antenna of context.antennas.all()) {
    const { id, config } = antenna;
    const at = (key: string): Wiring => wiringAt('antennas', id, key);
    if (config.windStow) ticks.push(windStow(antenna, config.windStow, context, at('windStow')));
    if (config.deIcing) {
      const deIcer = createDeIcer(antenna, config.deIcing, context, at('deIcing'));
      deIcers.set(id, deIcer);
      ticks.push(() => deIcer.tick());
    }
    const lnb = config.lnb && new Lnb(antenna, config.lnb, context, at('lnb'));
    if (lnb) ticks.push(() => lnb.tick());
    if (lnb || antenna.receiver?.receiver.tune)
      downlinks.set(id, new Downlink(antenna, lnb, context));
  }
  registerAntennaCommands(context, downlinks, deIcers);
  return { ticks, downlinks: [...downlinks.values()] };
}

/** The transmit chains, the LNBs and the safety of the site. What is not configured costs nothing. */
export function createRf(context: StationContext): StationPart {
  const owners = new Map<string, string>();
  const wiringAt: WiringAt = (...path) => new Wiring(context, owners, path);
  const emergencyStop = new EmergencyStop(context, wiringAt('site'));
  watchSite(context, wiringAt('site'));
  const { ticks, downlinks } = equipAntennas(context, wiringAt);
  const chains = Object.entries(context.config.chains).map(
    ([id, config]) => new Chain(id, config, context, wiringAt('chains', id), emergencyStop),
  );
  for (const { id, amplifier } of context.devices.all()) {
    if (amplifier && !owners.has(id)) context.warn(`${id} is in no chain, so nothing will mute it`);
  }
  const directory = directoryOf('chain', new Map(chains.map((chain) => [chain.id, chain])));
  registerChainCommands(context, directory);
  context.addReset('chain', async (id) => {
    const chain = directory.get(id);
    await emergencyStop.reset(chain.antenna);
    await chain.reset();
  });
  if (emergencyStop.wired) ticks.unshift(() => emergencyStop.tick());
  ticks.push(...chains.map((chain) => () => chain.tick()));
  return {
    start() {
      emergencyStop.start();
      for (const { carrier } of chains) carrier.start();
    },
    tick() {
      for (const tick of ticks) tick();
    },
    async stop() {
      for (const downlink of downlinks) downlink.stop();
      await Promise.all(chains.map((chain) => chain.stop()));
    },
  };
}
