import type { DriverDefinition } from '../../drivers/driver.js';
import { builtInDrivers } from '../../drivers/index.js';
import { loadPlugins, type PluginKit, withPlugins } from '../../src/assembly/plugins.js';
import type { EmulatorDefinition } from '../emulators/emulator.js';
import { emulators } from '../emulators/index.js';

/** The default export of a file that is named in `plugins`. */
export type Plugin = (kit: PluginKit) => {
  readonly drivers: readonly DriverDefinition[];
  readonly emulators?: readonly EmulatorDefinition[];
};

/** On the bench, the paths of plug-ins are absolute. */
export interface WithPlugins {
  readonly plugins: readonly string[];
}

export const driversOf = ({ plugins }: WithPlugins): readonly DriverDefinition[] =>
  withPlugins(builtInDrivers, plugins, '.');

export const emulatorsOf = ({ plugins }: WithPlugins): readonly EmulatorDefinition[] => [
  ...emulators,
  ...loadPlugins(plugins, '.').flatMap((plugin) => plugin.emulators as EmulatorDefinition[]),
];
