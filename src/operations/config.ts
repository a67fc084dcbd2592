import { rulesSchema } from './rules/config.js';
import { servicesSchema } from './services/config.js';

export const operationsStationShape = {
  services: servicesSchema,
  rules: rulesSchema,
};
