import type { Feature } from '../feature.js';

export const rules: Feature = {
  commands: {
    'rule-confirm': { access: 'anyone' },
    'rule-cancel': { access: 'anyone' },
    'rule-disable': { access: 'anyone' },
    'rule-enable': { access: 'anyone' },
  },
};
