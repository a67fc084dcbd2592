import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { BoresightError } from '../../core/errors.js';
import { quote } from '../../core/text.js';
import type { StationConfig } from '../../assembly/config/schema.js';
import type { Credentials } from '../access/access.js';
import type { LogOutCookieName } from '../types.js';

/** Browsers share cookies between ports, so stations on one machine need different names. */
export const cookieName = (config: StationConfig): string => `boresight-${config.station.id}`;

/**
 * The console sets this cookie at Log out, since a page cannot delete the session's own. If the
 * network is down just then, the browser's next request of any kind ends the session.
 */
export const logOutCookieName = (config: StationConfig): LogOutCookieName =>
  `boresight-${config.station.id}.logged-out`;

export interface SiteKeys {
  readonly http: Pick<StationConfig['http'], 'host' | 'names' | 'origins'>;
}

/**
 * Keeps other web sites out. The Origin header gives away a foreign page that calls us. The Host
 * header gives away DNS rebinding, which needs a name, so a bare IP address always passes.
 */
export function siteGuard({ http }: SiteKeys): (request: IncomingMessage) => void {
  const lower = (text: string): string => text.toLowerCase();
  const own = ['localhost', hostname(), `${hostname()}.local`, http.host];
  const names = new Set([...own, ...http.names].map(lower));
  const origins = new Set(http.origins.map(lower));
  return ({ headers }) => {
    const host = lower(headers.host ?? 'localhost');
    const name = host.replace(/:\d+$/, '').replace(/^\[(.*)\]$|\.$/, '$1');
    if (isIP(name) === 0 && !names.has(name)) {
      const remedy = 'if it is ours, add it to http.names';
      throw new BoresightError('forbidden', `the host ${quote(name)} is not known; ${remedy}`);
    }
    if (headers.origin === undefined) return;
    const origin = lower(headers.origin);
    if (origin !== `http://${host}` && origin !== `https://${host}` && !origins.has(origin)) {
      const remedy = 'if it is trusted, add it to http.origins';
      throw new BoresightError('forbidden', `a page of ${quote(origin)} may not call; ${remedy}`);
    }
  };
}

export function credentialsOf(
  { headers, socket }: IncomingMessage,
  config: StationConfig,
): Credentials {
  const proxied = ['forwarded', 'x-forwarded-for', 'x-real-ip'].some((name) => name in headers);
  const cookie = (name: string): string | undefined =>
    headers.cookie
      ?.split(/; */)
      .find((pair) => pair.startsWith(`${name}=`))
      ?.slice(name.length + 1);
  const known = {
    address: socket.remoteAddress ?? '',
    proxied,
    session: cookie(cookieName(config)),
    loggedOut: cookie(logOutCookieName(config)) !== undefined,
  };
  const [, scheme, value = ''] = /^(bearer|basic) +(\S+)$/i.exec(headers.authorization ?? '') ?? [];
  if (scheme === undefined) return known;
  if (scheme.toLowerCase() === 'bearer') return { ...known, secret: value };
  const [name, ...password] = Buffer.from(value, 'base64').toString().split(':');
  return { ...known, name, secret: password.join(':') };
}
