import { dirname, resolve } from 'node:path';
import type { DriverDefinition } from '../../drivers/driver.js';
import { checkApi } from '../api/check.js';
import type { YamlFile } from '../core/yaml-file.js';
import { loadConfig } from '../assembly/config/load.js';
import type { StationConfig } from '../assembly/config/schema.js';
import { createStation } from '../assembly/station.js';
import * as snmp from '../snmp/check.js'; // deferred
import * as hooks from './hooks/index.js'; // deferred
import { resolveWebhooks } from './webhooks.js';

export interface CheckedConfig {
  readonly file: YamlFile<StationConfig>;
  readonly baseDir: string;
  readonly dataDir: string;
  readonly warnings: readonly string[];
}

/** Finds every mistake that can be found without opening a port or writing a file. */
export function checkConfig(path: string, drivers?: readonly DriverDefinition[]): CheckedConfig {
  const file = loadConfig(path, drivers);
  const config = file.value;
  const baseDir = dirname(resolve(path));
  const dataDir = resolve(baseDir, config.dataDir);
  return file.located(() => {
    const station = createStation(config, { baseDir, dataDir, drivers });
    const warnings = [...station.warnings, ...checkApi(config, baseDir, dataDir)];
    if (config.snmp) warnings.push(...snmp.checkSnmp(config, baseDir));
    if (config.hooks) warnings.push(...hooks.checkHooks(station));
    resolveWebhooks(config.webhooks);
    return { file, baseDir, dataDir, warnings };
  });
}
