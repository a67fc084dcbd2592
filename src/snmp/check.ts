import type { LibraryUser } from '../../drivers/snmp/library.js';
import { type Login, readLogin, readUser } from '../../drivers/snmp/login.js';
import { isLoopback } from '../core/listener.js';
import { readSecret } from '../core/secret.js';
import { InputError, underKey } from '../core/validate.js';
import type { AgentConfig, DestinationConfig, SnmpConfig } from './config.js';

/** The communities that every scanner tries. */
const WELL_KNOWN = ['public', 'private'];

export interface AgentSecrets {
  readonly community: string | undefined;
  readonly user: LibraryUser | undefined;
  readonly destinations: readonly { config: DestinationConfig; login: Login }[];
}

export function readAgentSecrets(config: AgentConfig, baseDir: string): AgentSecrets {
  return underKey(['snmp'], () => {
    const community = readSecret(config, 'community', baseDir);
    const user = readUser(config, baseDir);
    if (user?.level === 1) {
      throw InputError.at(['authPasswordEnv'], 'missing; name the variable with the password');
    }
    let own: Login;
    if (community !== undefined) own = { version: 1, community };
    else if (user) own = { version: 3, user };
    else {
      const remedy = 'name the environment variable that holds the community, or give a user';
      throw InputError.at(['communityEnv'], `missing; ${remedy}`);
    }
    const destinations = config.traps.map((to, index) =>
      underKey(['traps', index], () => {
        const given = readLogin(to, baseDir);
        const login = (to.communityEnv ?? to.communityFile ?? to.user) ? given : own;
        if (login.version === 3 && to.inform === false) {
          throw InputError.at(['inform'], 'version 3 is sent only as informs; remove this');
        }
        return { config: to, login };
      }),
    );
    return { community, user, destinations };
  });
}

/** Throws for whatever would keep the agent from starting safely. Gives warnings for the unwise. */
export function checkSnmp({ snmp, snmpTraps }: SnmpConfig, baseDir: string): string[] {
  if (!snmp) return [];
  const { community, user } = readAgentSecrets(snmp, baseDir);
  if (snmp.port !== 0 && snmp.port === snmpTraps?.port && snmp.host === snmpTraps.host) {
    throw InputError.at(['snmpTraps', 'port'], `snmp has port ${snmp.port} too; choose another`);
  }
  if (isLoopback(snmp.host)) return [];
  if (WELL_KNOWN.includes(community?.toLowerCase() ?? '') && !snmp.allow) {
    const remedy = 'choose another, or add an allow-list, such as allow: [192.168.1.0/24]';
    throw InputError.at(['snmp', 'host'], `beyond loopback that community is no secret; ${remedy}`);
  }
  const warnings: string[] = [];
  if (community) warnings.push('snmp has a community, which crosses the network as plain text');
  if (user?.level === 2)
    warnings.push("snmp has no privacy password, so its user's answers are plain text");
  return warnings;
}
