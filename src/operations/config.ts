import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { rulesSchema } from './rules/config.js';
import { serviceSchema } from './services/config.js';

export const operationsStationShape = {
  services: z.record(idSchema, serviceSchema).default({}).describe('Services, by name'),
  rules: rulesSchema,
};
