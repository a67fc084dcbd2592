import { z } from 'zod';
import { POLARISATIONS } from '../../equipment/polarisation.js';
import { hostSchema, listenerSchema, portSchema } from '../../core/listener.js';
import { TRACKING_MODES } from '../../tracking/types.js';

export const ROLES = ['viewer', 'operator', 'engineer'] as const;

const file = z.string().min(1).max(4096);

const cert = file.describe('Our certificate and its chain, as a PEM file');
const key = file.describe('Its private key, as a PEM file');

const http = z.strictObject({
  host: hostSchema,
  port: portSchema.default(8080),
  tls: z.strictObject({ cert, key }).optional().describe('Serve over TLS'),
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

export const isBrokerUrl = (text: string): boolean =>
  /^(mqtt|ws)s?:\/\/[^/]/.test(text) && URL.canParse(text);

const MQTT_PORT = 1883;

const externalBrokerShape = {
  username: z.string().min(1).max(256).optional().describe("This station's name at the broker"),
  passwordEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, 'give the name of an environment variable, not the password')
    .optional()
    .describe('The environment variable that holds its password'),
  passwordFile: file.optional().describe('The file that holds its password'),
  role: z
    .enum(ROLES)
    .optional()
    .describe('The role of commands from an external broker; viewer refuses them all'),
};

const homeAssistant = z.strictObject({
  prefix: z
    .string()
    .regex(/^[\w-]{1,64}(\/[\w-]{1,64}){0,3}$/, 'give a topic such as homeassistant')
    .default('homeassistant')
    .describe("Home Assistant's discovery prefix"),
  commands: z.boolean().default(false).describe('Offer buttons that stop, stow and mute'),
});

const mqtt = z
  .strictObject({
    host: hostSchema,
    port: portSchema.default(MQTT_PORT),
    url: z
      .string()
      .refine(isBrokerUrl, 'give one such as mqtt://127.0.0.1:1883 or mqtts://broker.example.org')
      .optional()
      .describe('An external broker, used in place of the embedded one'),
    ...externalBrokerShape,
    tls: z
      .strictObject({
        ca: file.describe("The authority that signed an external broker's certificate, as PEM"),
        cert,
        key,
      })
      .partial()
      .optional()
      .describe('Serve over TLS, or the files for an mqtts:// or wss:// broker'),
    homeAssistant: z
      .union([homeAssistant, z.boolean().transform((on) => on && homeAssistant.parse({}))])
      .optional()
      .describe('true, or its keys: makes the station appear in Home Assistant'),
    periodS: z
      .number()
      .min(0.1)
      .max(3600)
      .default(0.5)
      .describe('The shortest time between two messages on a topic'),
  })
  .superRefine((keys, context) => {
    const refuse = (name: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [name], message });
    if (keys.homeAssistant && keys.homeAssistant.commands && keys.role === 'viewer') {
      refuse('role', "a viewer's commands are refused; remove this, or homeAssistant.commands");
    }
    if (keys.url !== undefined) {
      const message = 'this is for the embedded broker; put it in the url, or remove the url';
      if (keys.port !== MQTT_PORT) refuse('port', message);
      if (keys.host !== hostSchema.parse(undefined)) refuse('host', message);
      return;
    }
    for (const name of Object.keys(externalBrokerShape).filter((other) => other in keys)) {
      refuse(name, 'this is for an external broker; add its url, or remove this');
    }
    if (keys.tls && (!keys.tls.cert || keys.tls.ca)) {
      refuse('tls', 'the embedded broker takes a cert and a key, and no ca');
    }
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
    .union([mqtt, z.boolean().pipe(z.literal(false))])
    .prefault({})
    .describe('The embedded broker, an external one by its url, or false for none'),
  access: access.prefault({}).describe('Who may watch and command'),
};

const openAmipSchema = listenerSchema.safeExtend({
  mode: z.enum(TRACKING_MODES).default('program').describe("How the modem's satellite is tracked"),
  unmute: z.boolean().default(false).describe("Ask for the chains' carriers once it is found"),
  polarisation: z
    .enum(POLARISATIONS)
    .optional()
    .describe('What the feed sends. A modem that asks for another may not transmit'),
  skewDeg: z
    .number()
    .min(-180)
    .max(180)
    .optional()
    .describe("The satellite's own skew, for which the feed has been set; by default 0"),
});

export const servicesAntennaShape = {
  openamip: openAmipSchema.optional().describe('A port on which a modem asks for a satellite'),
  rotctld: listenerSchema.optional().describe("A port that speaks Hamlib's rotctld protocol"),
};

export type HomeAssistantConfig = z.output<typeof homeAssistant>;
export type MqttConfig = z.output<typeof mqtt>;
export type ExternalBrokerConfig = MqttConfig & { readonly url: string };

export const isExternal = (config: MqttConfig): config is ExternalBrokerConfig =>
  config.url !== undefined;
