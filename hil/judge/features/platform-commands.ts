import type { Feature } from '../feature.js';

/** Both commands change where every antenna points, so each one's holder has a say. */
export const platformCommands: Feature = {
  commands: {
    'set-attitude': { access: 'holder' },
    'trust-platform': { access: 'holder' },
  },
};
