import { createHash } from 'node:crypto';
import { readSecret } from '../../../src/core/secret.js';
import type { EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { OCTETS, oidOf, pack, packOid, packPdu, packVarbind, packWhole, partsOf } from './ber.js';
import { SEQUENCE, type Tlv, unpack, wholeOf } from './ber.js';
import { EmulatedObjects, NOT_WRITABLE } from './objects.js';
import { Usm } from './usm.js';

const [GET, GET_NEXT, RESPONSE, SET, TRAP] = [160, 161, 162, 163, 167];
const [TOO_BIG, NO_SUCH_NAME, BAD_VALUE, NO_ACCESS] = [1, 2, 3, 6];
const NO_SUCH_INSTANCE = pack(129);
const END_OF_VIEW = pack(130);

function answer(objects: EmulatedObjects, pdu: Tlv, agent: Habits): Buffer {
  const part = partsOf(pdu.content);
  const asked = unpack(part(3).content).map(({ content }) => {
    const pair = partsOf(content);
    return { oid: oidOf(pair(0)), value: pair(1), echo: pack(SEQUENCE, content) };
  });
  const id = wholeOf(part(0));
  const echoes = asked.map(({ echo }) => echo);
  const echo = (status: number, at: number): Buffer => packPdu(RESPONSE, id, echoes, status, at);
  if (asked.length > agent.mostOids) return packPdu(RESPONSE, id, [], TOO_BIG);
  if (pdu.tag === SET) {
    const [status, at] = agent.mayWrite ? objects.write(asked) : [NO_ACCESS, 1];
    if (status === 0 || !agent.isVersion1) return echo(status, at);
    return echo([NO_ACCESS, NOT_WRITABLE].includes(status) ? NO_SUCH_NAME : BAD_VALUE, at);
  }
  if (pdu.tag !== GET && pdu.tag !== GET_NEXT) throw new RangeError('not a request');
  const found: Buffer[] = [];
  for (const [index, { oid }] of asked.entries()) {
    const at = pdu.tag === GET ? oid : objects.after(oid);
    const value = at === undefined ? undefined : objects.read(at);
    if (!value && agent.isVersion1) return echo(NO_SUCH_NAME, index + 1);
    found.push(packVarbind(at ?? oid, value ?? (at ? NO_SUCH_INSTANCE : END_OF_VIEW)));
  }
  return packPdu(RESPONSE, id, found);
}

interface Habits {
  readonly isVersion1: boolean;
  readonly mayWrite: boolean;
  readonly mostOids: number;
}

function usmOf({ id, options, baseDir, clock }: EmulatorContext): Usm | undefined {
  const { user, auth = 'sha', privacy = 'aes' } = options as Record<string, string | undefined>;
  if (user === undefined) return undefined;
  const authPassword = readSecret(options, 'authPassword', baseDir);
  const privacyPassword = readSecret(options, 'privacyPassword', baseDir);
  const name = createHash('sha256').update(id).digest().subarray(0, 8);
  const engineId = Buffer.concat([Buffer.from('80001f8805', 'hex'), name]);
  const startMs = clock.monotonicMs();
  const timeS = (): number => Math.floor((clock.monotonicMs() - startMs) / 1000);
  return new Usm({ name: user, auth, authPassword, privacy, privacyPassword }, engineId, timeS);
}

export const snmpEmulator: EmulatorDefinition = {
  driver: 'snmp',
  networkOnly: true,
  datagrams: true,
  create(context) {
    const { options, baseDir, signals, send } = context;
    const community =
      (options.community as string | undefined) ??
      readSecret(options, 'community', baseDir) ??
      'public';
    const writeCommunity = readSecret(options, 'writeCommunity', baseDir) ?? community;
    const mostOids = Number(options.mostOids ?? Infinity);
    const usm = usmOf(context);
    const given = signals.names();
    const objects = new EmulatedObjects(context);
    const message = (version: number, name: string, pdu: Buffer): Buffer =>
      pack(SEQUENCE, packWhole(version), pack(OCTETS, Buffer.from(name)), pdu);

    let isAligning = false;
    const changed = (name: string): void => {
      if (isAligning) return;
      isAligning = true;
      objects.align(name);
      isAligning = false;
    };
    [...given, ...signals.names()].forEach(changed);
    const stopWatching = signals.onChange((name) => {
      changed(name);
      if (options.traps !== true || isAligning) return;
      const upTime = packVarbind('1.3.6.1.2.1.1.3.0', packWhole(0, 67));
      const kind = packVarbind('1.3.6.1.6.3.1.1.4.1.0', packOid('1.3.6.1.6.3.1.1.5.2'));
      send(message(1, community, packPdu(TRAP, 1, [upTime, kind])));
    });

    const reply = (datagram: Buffer): Buffer | undefined => {
      const part = partsOf(partsOf(datagram)(0).content);
      const version = wholeOf(part(0));
      const habits = { isVersion1: version === 0, mayWrite: true, mostOids };
      if (usm) {
        return version === 3
          ? usm.reply(datagram, (pdu) => answer(objects, pdu, habits))
          : undefined;
      }
      const name = part(1).content.toString();
      if (version > 1 || (name !== community && name !== writeCommunity)) return undefined;
      const mayWrite = name === writeCommunity;
      return message(version, name, answer(objects, part(2), { ...habits, mayWrite }));
    };
    return {
      receive(datagram) {
        if (objects.behind.silent()) return;
        try {
          const bytes = reply(datagram);
          if (bytes) send(bytes);
        } catch (error) {
          // An agent says nothing to what it cannot parse.
          if (!(error instanceof RangeError)) throw error;
        }
      },
      stop() {
        stopWatching();
        objects.behind.stop();
      },
    };
  },
};
