import { z } from 'zod';
import { BoresightError } from '../../src/core/errors.js';
import { readSecret, secretShape } from '../../src/core/secret.js';
import { InputError, underKey } from '../../src/core/validate.js';
import { defineDriver, type DriverContext } from '../driver.js';
import { fromProfile, profileOption } from '../profile/file.js';
import type { PointDriver } from '../profile/point-driver.js';
import { patience, pollOption } from '../profile/polling.js';
import { withRoles } from '../profile/with-roles.js';
import { COMMAND, POLL, type Sending, URGENT } from '../rf/rf-switch.js';
import { isUdpPort } from '../transport/udp.js';
import { type Attempts, silenceRemedy, SnmpClient } from './client.js';
import { readEnvelope } from './envelope.js';
import { SnmpField } from './field.js';
import { PDU } from './library.js';
import { type Login, readLogin } from './login.js';
import { loginShape, versionOption } from './login-keys.js';
import { type SnmpProfile, snmpProfileSchema } from './profile.js';
import { PromptedPoll } from './prompted-poll.js';
import { SnmpReader, UNREAD } from './reader.js';
import { writePoints } from './writer.js';

const snmpOptions = {
  profile: profileOption,
  version: versionOption,
  ...loginShape,
  ...secretShape('writeCommunity', 'the community for sets'),
  context: z.string().min(1).max(32).optional().describe('The context of SNMP version 3'),
  pollMs: pollOption.optional(),
  timeoutMs: z.int().min(10).max(30_000).default(1000).describe('How long its answer may take'),
  retries: z
    .int()
    .min(0)
    .max(5)
    .default(1)
    .describe('Further tries of a read that is not answered'),
};

type Context = DriverContext<z.output<z.ZodObject<typeof snmpOptions>>>;

interface Logins {
  readonly read: Login;
  readonly write: Login | undefined;
}

function loginsOf({ options, baseDir }: Context): Logins {
  const read = readLogin(options, baseDir);
  const community = readSecret(options, 'writeCommunity', baseDir);
  if (community === undefined) return { read, write: undefined };
  if (read.version !== 3) return { read, write: { version: read.version, community } };
  throw InputError.at(['user'], 'give a user or a community, not both');
}

function fieldsOf({ points }: SnmpProfile): Map<string, SnmpField> {
  const fields = new Map<string, SnmpField>();
  for (const [name, point] of Object.entries(points)) {
    underKey(['points', name], () => {
      if (name === UNREAD) throw InputError.at([], 'this name is reserved; choose another');
      fields.set(name, new SnmpField(name, point));
    });
  }
  return fields;
}

function snmpPoints(context: Context, profile: SnmpProfile, logins: Logins): PointDriver {
  const { id, options, bus, clock } = context;
  const { timeoutMs, retries, pollMs = profile.pollMs } = options;
  const fields = fieldsOf(profile);
  const fieldOf = (point: string): SnmpField => {
    const field = fields.get(point);
    if (field) return field;
    throw new BoresightError('not-found', `${id} has no point ${point}`);
  };
  const client = new SnmpClient(bus, clock, logins.read);
  const setter = logins.write ? new SnmpClient(bus, clock, logins.write) : client;
  const reader = new SnmpReader(context, client, [...fields.values()], profile.oidsPerRequest);
  const attempts = (sending: Sending): Attempts => ({ timeoutMs, retries, ...sending });
  const isRead = reader.oids.length > 0;

  const readAll = (): Promise<void> => reader.read(reader.oids, attempts(POLL));
  if (isRead) {
    context.poll(pollMs, readAll);
    context.onConnect(() => {
      reader.forgetSkips();
      return readAll();
    });
  }
  const prompt = new PromptedPoll(clock, isRead ? readAll : () => Promise.resolve());
  const stopListening = bus.onData((datagram) => {
    const type = readEnvelope(datagram)?.pduType;
    if (type === PDU.trap || type === PDU.trapV1) prompt.ask();
  });

  // One poll that is lost with all its tries must not make the device offline.
  const silenceMs = Math.max(
    patience(pollMs).offlineAfterMs,
    2 * pollMs + (retries + 1) * timeoutMs,
  );
  return {
    points: {
      ...Object.fromEntries([...fields].map(([name, { spec }]) => [name, spec])),
      [UNREAD]: { label: 'Points that cannot be read', type: 'text' },
    },
    offlineAfterMs: isRead ? silenceMs : Infinity,
    staleAfterMs: silenceMs,
    whenSilent: silenceRemedy(logins.read),
    refresh: () => prompt.ask(),
    pollMs,
    answerMs: timeoutMs,
    source: (point) => (fields.get(point)?.isRead ? 'asked' : 'none'),
    words(point) {
      const names = fields.get(point)?.point.names;
      return names && Object.values(names);
    },
    overlaps: (a, b) => fieldOf(a).setOid === fieldOf(b).setOid,
    reader(points) {
      const oids = [...new Set(points.map((point) => fieldOf(point).point.oid))];
      return (sending) => reader.read(oids, attempts(sending));
    },
    writer(points) {
      const written = points.map(fieldOf);
      return (values, sending) => writePoints(id, setter, written, values(0), attempts(sending));
    },
    async set(point, value, { urgent }) {
      const field = fieldOf(point);
      const sending = attempts(urgent ? URGENT : COMMAND);
      await writePoints(id, setter, [field], [value], sending);
      // The set has been taken, so a read that fails is left to the next poll.
      if (field.isRead) await Promise.allSettled([reader.read([field.point.oid], sending)]);
    },
    close() {
      stopListening();
      prompt.stop();
      client.close();
      setter.close();
    },
  };
}

export const snmp = defineDriver({
  name: 'snmp',
  summary: 'Any device with an SNMP agent, from a profile',
  checkedAgainst: "Net-SNMP's snmpd, and recorded walks of three UPSs and a power strip",
  sendsSecrets: true,
  options: snmpOptions,
  create(context) {
    const { options, baseDir } = context;
    if ('port' in options && !isUdpPort(String(options.port))) {
      throw InputError.at(['port'], 'SNMP goes over UDP; write udp://HOST:161');
    }
    const logins = loginsOf(context);
    return fromProfile(options.profile, baseDir, snmpProfileSchema, (profile) =>
      withRoles(context, profile.roles, (inner) => snmpPoints(inner, profile, logins)),
    );
  },
});
