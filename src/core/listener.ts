import { BlockList, isIP } from 'node:net';
import { z } from 'zod';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

function isNetwork(text: string): boolean {
  const [, address = '', bits] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits ?? 0) <= (isIP(address) === 4 ? 32 : 128);
}

/** A test of whether an address is among these addresses and CIDR networks. */
export function addressMatcher(networks: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const network of networks) {
    const [address = '', bits] = network.split('/');
    if (bits === undefined) list.addAddress(address, familyOf(address));
    else list.addSubnet(address, Number(bits), familyOf(address));
  }
  return (address) => isIP(address) !== 0 && list.check(address, familyOf(address));
}

const isLoopbackAddress = addressMatcher(['127.0.0.0/8', '::1']);

export const isLoopback = (host: string): boolean =>
  host.toLowerCase() === 'localhost' || isLoopbackAddress(host);

export const hostSchema = z
  .string()
  .regex(/^[\w.:%-]{1,253}$/, 'give an address of this machine, such as 127.0.0.1 or 0.0.0.0')
  .default('127.0.0.1')
  .describe('The address to listen on; 0.0.0.0 is every IPv4 interface');

export const portSchema = z.int().min(0).max(65535).describe('The TCP port; 0 takes a free one');

/** A TCP port for a protocol that has no credentials. Add keys with `safeExtend`. */
export const listenerSchema = z
  .strictObject({
    host: hostSchema,
    port: portSchema,
    allow: z
      .array(z.string().refine(isNetwork, 'give an address or a network, such as 192.168.1.0/24'))
      .min(1)
      .max(256)
      .optional()
      .describe('The only addresses or CIDR networks that may connect; needed beyond loopback'),
  })
  .refine(({ host, allow }) => allow !== undefined || isLoopback(host), {
    path: ['host'],
    message:
      'this protocol has no passwords, so beyond loopback it needs an allow-list; ' +
      'add one, such as allow: [192.168.1.0/24]',
  });

export type ListenerConfig = z.output<typeof listenerSchema>;
