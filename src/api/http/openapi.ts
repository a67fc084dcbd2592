import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { ERROR_STATUS } from '../../core/errors.js';
import { packagePath } from '../../core/package-files.js';
import { envelopeShape } from '../../station/gate/gate.js';
import type { CommandSpec } from '../../station/types.js';
import type { Station } from '../../assembly/types.js';
import { cookieName } from './guard.js';
import { inputSchema, type JsonSchema } from './parameters.js';
import type { Read } from './reads.js';
import { loginFields } from './session-routes.js';

const ref = (name: string): { $ref: string } => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: object): object => ({ 'application/json': { schema } });
const body = (schema: object): object => ({ required: true, content: json(schema) });
const text = (type: string): object => ({ [type]: { schema: { type: 'string' } } });

function operation(operationId: string, summary: string, content: object, rest = {}): object {
  const responses = {
    200: { description: 'Done', content },
    default: { description: 'Refused, with the reason', content: json(ref('Result')) },
  };
  return { operationId, summary, responses, ...rest };
}

const { id, expires } = envelopeShape;

function commandSchema({ type, summary, fields, role = 'operator' }: CommandSpec): JsonSchema {
  const schema = inputSchema({
    type: z.literal(type),
    ...fields,
    id: id.describe('Comes back in the result; a repeated id gets its first answer'),
    expires: expires.describe('An ISO 8601 time after which it is refused'),
  });
  return { title: type, description: summary, 'x-role': role, ...schema };
}

function readOperation(read: Read): object {
  const { properties = {}, required = [] } = inputSchema(read.fields);
  const parameters = Object.entries(properties).map(([name, schema]) => {
    return { name, in: 'query', required: required.includes(name), schema };
  });
  const content = {
    ...json({}),
    ...(read.table && text('text/csv')),
    ...(read.page && text('text/html')),
  };
  return operation(read.name, read.summary, content, { parameters });
}

function answerSchemas(): Record<string, JsonSchema> {
  const parts = z.record(z.string(), z.looseObject({})).describe('By id; null is "not known"');
  const alarm = z.looseObject({
    id: z.string(),
    severity: z.enum(['critical', 'major', 'minor', 'warning']),
    active: z.boolean(),
    acknowledged: z.boolean(),
    message: z.string(),
  });
  const error = z.object({ code: z.enum(Object.keys(ERROR_STATUS)), message: z.string() });
  const open = (fields: z.ZodRawShape): JsonSchema => ({
    ...inputSchema(fields),
    additionalProperties: true,
  });
  return {
    Result: open({ ok: z.boolean(), id, data: z.unknown().optional(), error: error.optional() }),
    State: open({
      station: z.looseObject({ id: z.string(), time: z.string() }),
      antennas: parts,
      devices: parts,
      chains: parts,
      alarms: z.array(alarm),
    }),
    Session: open({
      user: z.object({ name: z.string(), role: z.string() }).nullable(),
      via: z.string().nullable(),
    }),
  };
}

/** Made from the schemas that check the commands and queries, so it cannot drift from them. */
export function describeApi(station: Station, reads: readonly Read[]): object {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    version: string;
  };
  const specs = station.gate.specs();
  const mapping = Object.fromEntries(specs.map(({ type }) => [type, ref(`command-${type}`).$ref]));
  const forAnyone = { security: [] };
  const session = json(ref('Session'));
  return {
    openapi: '3.1.0',
    info: { title: 'Boresight', version, license: { name: 'MIT', identifier: 'MIT' } },
    security: [{ token: [] }, { password: [] }, { session: [] }, {}],
    paths: {
      '/healthz': {
        get: operation('health', 'Answers while the daemon serves', json({}), forAnyone),
      },
      '/metrics': { get: operation('metrics', 'The points, for Prometheus', text('text/plain')) },
      '/api/v1/openapi.json': { get: operation('openapi', 'This description', json({})) },
      '/api/v1/state': { get: operation('state', 'The whole station now', json(ref('State'))) },
      '/api/v1/commands': {
        post: operation('command', 'Send a command', json(ref('Result')), {
          requestBody: body(ref('Command')),
        }),
      },
      '/api/v1/stream': {
        get: {
          operationId: 'stream',
          summary: 'A WebSocket that sends the state, then its changes, and takes commands',
          responses: { 101: { description: 'The stream begins' } },
        },
      },
      '/api/v1/session': { get: operation('session', 'Who the caller is', session, forAnyone) },
      '/api/v1/login': {
        post: operation('login', 'Begin a session, held in a cookie', session, {
          ...forAnyone,
          requestBody: body(inputSchema(loginFields)),
        }),
      },
      '/api/v1/logout': { post: operation('logout', 'End the session', session, forAnyone) },
      ...Object.fromEntries(
        reads.map((read) => [`/api/v1/${read.name}`, { get: readOperation(read) }]),
      ),
    },
    components: {
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        password: { type: 'http', scheme: 'basic' },
        session: { type: 'apiKey', in: 'cookie', name: cookieName(station.config) },
      },
      schemas: {
        ...answerSchemas(),
        Command: {
          oneOf: Object.values(mapping).map(($ref) => ({ $ref })),
          discriminator: { propertyName: 'type', mapping },
        },
        ...Object.fromEntries(specs.map((spec) => [`command-${spec.type}`, commandSchema(spec)])),
      },
    },
  };
}
