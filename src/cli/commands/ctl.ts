import type { Command } from 'commander';
import { addCarrierOrders } from '../client/ctl-carriers.js';
import { addCatalogue } from '../client/ctl-catalogue.js';
import { addExports } from '../client/ctl-export.js';
import { addMounts } from '../client/ctl-mounts.js';
import { addOrders } from '../client/ctl-orders.js';
import { addPlatform } from '../client/ctl-platform.js';
import { addRadio } from '../client/ctl-radio.js';
import { addRawCommands } from '../client/ctl-raw.js';
import { addReads } from '../client/ctl-reads.js';
import { addRecords } from '../client/ctl-records.js';
import { addRules } from '../client/ctl-rules.js';
import { addSpareOrders } from '../client/ctl-spares.js';
import { addServiceCommands } from '../client/ctl-services.js';
import { CtlSession } from '../client/ctl-session.js';
import { DEFAULT_URL } from '../client/daemon.js';

const EXAMPLES = `
Examples:
  boresight ctl watch
  boresight ctl point dish 120 30
  boresight ctl track dish astra --mode step
  boresight ctl stop`;

export function define(ctl: Command): void {
  ctl
    .enablePositionalOptions(false)
    .configureHelp({ showGlobalOptions: true })
    .option('--url <url>', `the daemon; by default BORESIGHT_URL, or ${DEFAULT_URL}`)
    .option('-c, --config <file>', 'find the daemon from its config')
    .option('--token <token>', 'an API token; BORESIGHT_TOKEN keeps it out of the process list')
    .option('--token-file <file>', 'a file that holds the token')
    .option('--ca <file>', "the daemon's certificate or its authority, as PEM")
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES);
  const session = new CtlSession(ctl);
  addReads(ctl, session);
  addRecords(ctl, session);
  addExports(ctl, session);
  addOrders(ctl, session);
  addMounts(ctl, session);
  addPlatform(ctl, session);
  addServiceCommands(ctl, session);
  addRadio(ctl, session);
  addCarrierOrders(ctl, session);
  addSpareOrders(ctl, session);
  addRules(ctl, session);
  addCatalogue(ctl, session);
  addRawCommands(ctl, session);
}
