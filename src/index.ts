// The library. Everything exported here keeps working in later releases; docs/library.md has examples.
export { type Daemon } from './daemon/serve.js';
export { type DaemonOptions, startDaemon } from './daemon/daemon.js';
export { checkConfig } from './daemon/check.js';
export { loadConfig, parseConfig } from './assembly/config/load.js';
export type { StationConfig } from './assembly/config/schema.js';
export { createStation, type StationOptions } from './assembly/station.js';
export type { JournalEntry } from './station/journal.js';
export type { AlarmView, CommandResult, Snapshot, Source } from './station/types.js';
export type { Station } from './assembly/types.js';

export { builtInDrivers } from '../drivers/index.js';
export { defineDriver } from '../drivers/driver.js';
export type { Driver, DriverContext, DriverDefinition } from '../drivers/driver.js';
export type { PluginKit } from './assembly/plugins.js';
export type { Plugin } from '../hil/bench/catalogue.js';
export type { Emulator, EmulatorContext, EmulatorDefinition } from '../hil/emulators/emulator.js';
export type { Exchange } from '../drivers/transport/bus.js';
export { watchLines } from '../drivers/transport/lines.js';
export type { Amplifier, Converter } from './equipment/rf.js';
export type { Receiver } from './equipment/receiver.js';
export type { Rotator, SetPoint } from './equipment/rotator.js';
/** For a driver's options, in the version that the config is checked with. */
export { z } from 'zod';

export { loadScenario } from '../hil/bench/load-scenario.js';
export { Rig } from '../hil/bench/rig.js';
export { type RunResult, runScenario } from '../hil/bench/run.js';

export { type Direction, separationDeg } from './core/angles.js';
export { type Clock, systemClock } from './core/clock.js';
export { BoresightError, type ErrorCode } from './core/errors.js';
export { SimClock } from './core/sim-clock.js';
export type { PointSpec, Value } from './core/values.js';
export * from './link/index.js';
export * from './sky/index.js';
