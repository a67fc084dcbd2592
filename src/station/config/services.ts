import { z } from 'zod';

const listener = { host: z.string().default('127.0.0.1'), port: z.int().min(0).max(65535) };

export const servicesStationShape = {
  http: z.strictObject({ ...listener, port: listener.port.default(8080) }).prefault({}),
};
export const servicesAntennaShape = { rotctld: z.strictObject(listener).optional() };
