import { Listeners } from '../../core/listeners.js';
import type { ChainViews } from '../../rf/interface.js';
import type { StationPart } from '../../station/types.js';
import type { Context } from '../context.js';
import type { Service, ServiceGuard, Services } from '../interface.js';
import { registerLineUpCommands } from '../line-up/commands.js';
import { registerServiceCommands } from './commands.js';
import { SAVED_SERVICES_KEY } from './config.js';
import { addServiceQueries } from './queries.js';
import * as sets from './set.js'; // deferred
import type { ServiceSet } from './set.js';

const hasServices = ({ services }: Context['config']): boolean => Object.keys(services).length > 0;

/** The services are built when the config, the store or a command first needs them. */
export function createServices(
  context: Context,
  chains: ChainViews,
): Services & StationPart<Context['config']> {
  const changes = new Listeners<Service>();
  let guard: ServiceGuard | undefined;
  let built: ServiceSet | undefined;
  const set = (): ServiceSet => {
    const changed = (service: Service): void => changes.emit(service);
    built ??= new sets.ServiceSet({ context, chains, guard: () => guard, changed });
    return built;
  };
  if (hasServices(context.config) || context.store.read(SAVED_SERVICES_KEY) !== undefined) set();
  registerServiceCommands(context, set);
  registerLineUpCommands(context, set);
  addServiceQueries(context, () => built);
  return {
    get: (id) => set().directory.get(id),
    has: (id) => built?.directory.has(id) ?? false,
    all: () => built?.directory.all() ?? [],
    guard(given) {
      guard = given;
    },
    onChange: (listener) => changes.add(listener),
    afterStart: () => built?.restore(),
    tick: () => built?.tick(),
    reconfigure: (next) => (built || hasServices(next) ? set().reconfigure(next) : () => undefined),
    stop: () => built?.close(),
  };
}
