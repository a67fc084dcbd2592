import type { FastifyInstance, FastifyReply } from 'fastify';
import { z } from 'zod';
import { hasCode } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { StationConfig } from '../../assembly/config/schema.js';
import type { Access, Credentials } from '../access/access.js';
import type { SessionResponse } from '../types.js';
import { parseJson } from '../wire.js';
import { cookieName, credentialsOf, logOutCookieName } from './guard.js';

export const loginFields = { name: z.string().max(256), password: z.string().max(1024) };
const loginSchema = z.strictObject(loginFields);

export function addSessionRoutes(
  app: FastifyInstance,
  access: Access,
  config: StationConfig,
): void {
  const setCookie = (reply: FastifyReply, value: string): void => {
    const flags = ['Path=/', 'HttpOnly', 'SameSite=Strict'];
    if (config.http.tls || reply.request.headers.origin?.startsWith('https:')) flags.push('Secure');
    if (value === '') flags.push('Max-Age=0');
    reply.header('set-cookie', `${cookieName(config)}=${value}; ${flags.join('; ')}`);
    if (credentialsOf(reply.request.raw, config).loggedOut) {
      reply.header('set-cookie', `${logOutCookieName(config)}=; Path=/; Max-Age=0`);
    }
  };
  const whoIs = async (credentials: Credentials): Promise<SessionResponse> => {
    try {
      const { name, role, via } = await access.identify(credentials);
      return { user: { name, role }, via };
    } catch (error) {
      if (hasCode(error, 'unauthenticated')) return { user: null, via: null };
      throw error;
    }
  };

  app.get('/api/v1/session', (request) => whoIs(credentialsOf(request.raw, config)));

  app.post<{ Body?: Buffer }>('/api/v1/login', async (request, reply) => {
    const { name, password } = validate(loginSchema, parseJson(request.body ?? Buffer.of()));
    const { address, session: earlier, loggedOut } = credentialsOf(request.raw, config);
    if (loggedOut && earlier !== undefined) access.logOut(earlier);
    const session = await access.logIn(name, password, address);
    setCookie(reply, session);
    return whoIs({ address, session });
  });

  app.post('/api/v1/logout', (request, reply) => {
    const { address, proxied, session } = credentialsOf(request.raw, config);
    if (session !== undefined) access.logOut(session);
    setCookie(reply, '');
    return whoIs({ address, proxied });
  });
}
