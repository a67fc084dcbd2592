import type { Command } from 'commander';
import { addCarrierOrders } from '../ctl/carriers.js';
import { addCatalogue } from '../ctl/catalogue.js';
import { addExports } from '../ctl/export.js';
import { addMounts } from '../ctl/mounts.js';
import { addOrders } from '../ctl/orders.js';
import { addPlatform } from '../ctl/platform.js';
import { addRadio } from '../ctl/radio.js';
import { addRawCommands } from '../ctl/raw.js';
import { addReads } from '../ctl/reads.js';
import { addRecords } from '../ctl/records.js';
import { addRules } from '../ctl/rules.js';
import { addSpareOrders } from '../ctl/spares.js';
import { addServiceCommands } from '../ctl/services.js';
import { CtlSession } from '../ctl/session.js';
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
