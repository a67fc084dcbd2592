import { z } from 'zod';
import { hostSchema, listenerSchema, portSchema } from '../../core/listener.js';

export const ROLES = ['viewer', 'operator', 'engineer'] as const;

const file = z.string().min(1).max(4096);

const serverTls = z
  .strictObject({
    cert: file.describe('The certificate and its chain, as a PEM file'),
    key: file.describe('Its private key, as a PEM file'),
  })
  .optional()
  .describe('Serve over TLS');

const http = z.strictObject({
  host: hostSchema,
  port: portSchema.default(8080),
  tls: serverTls,
  names: z
    .array(z.string().regex(/^[\w.-]{1,253}$/, 'give a host name alone, with no scheme or port'))
    .max(64)
    .default([])
    .describe("Host names that reach this server, beside its addresses and the machine's own name"),
  origins: z
    .array(z.string().regex(/^https?:\/\/[^/\s]+$/, 'give one such as https://noc.example.org'))
    .max(64)
    .default([])
    .describe('Other web sites whose pages may use the API'),
});

const periodS = z
  .number()
  .min(0.1)
  .max(3600)
  .default(0.5)
  .describe('The shortest time between two messages on a topic');

const embeddedBroker = z.strictObject({
  host: hostSchema,
  port: portSchema.default(1883),
  tls: serverTls,
  periodS,
});

export const isBrokerUrl = (text: string): boolean =>
  /^(mqtt|ws)s?:\/\/[^/]/.test(text) && URL.canParse(text);

const externalBroker = z.strictObject({
  url: z
    .string()
    .refine(isBrokerUrl, 'give one such as mqtt://127.0.0.1:1883 or mqtts://broker.example.org')
    .describe('An external broker, used in place of the embedded one'),
  username: z.string().min(1).max(256).optional().describe("This station's name at the broker"),
  passwordEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, 'give the name of an environment variable, not the password')
    .optional()
    .describe('The environment variable that holds its password'),
  passwordFile: file.optional().describe('The file that holds its password'),
  tls: z
    .strictObject({
      ca: file.optional().describe("The authority that signed the broker's certificate, as PEM"),
      cert: file.optional().describe("This station's certificate, as PEM"),
      key: file.optional().describe('Its private key, as PEM'),
    })
    .optional()
    .describe('Files for an mqtts:// or wss:// broker'),
  role: z
    .enum(ROLES)
    .optional()
    .describe('The role of commands that come through the broker; viewer refuses them all'),
  periodS,
});

const access = z.strictObject({
  file: file
    .optional()
    .describe('Where "boresight access" keeps hashes; by default access.json in dataDir'),
  anonymous: z
    .enum(['none', 'viewer'])
    .default('none')
    .describe('What a caller without credentials is, once there are users or tokens'),
  sessionHours: z
    .number()
    .min(0.1)
    .max(8760)
    .default(12)
    .describe('How long a login lasts after its last use'),
});

export const servicesStationShape = {
  http: http.prefault({}).describe('The console, the API and the metrics'),
  mqtt: z
    .union([embeddedBroker, externalBroker, z.boolean().pipe(z.literal(false))])
    .prefault({})
    .describe('The embedded broker, an external one by its url, or false for none'),
  access: access.prefault({}).describe('Who may watch and command'),
};

export const servicesAntennaShape = {
  rotctld: listenerSchema.optional().describe("A port that speaks Hamlib's rotctld protocol"),
};

export type HttpConfig = z.output<typeof http>;
export type EmbeddedBrokerConfig = z.output<typeof embeddedBroker>;
export type ExternalBrokerConfig = z.output<typeof externalBroker>;
