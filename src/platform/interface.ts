// What others know of the platform.

/** The journal event that says that a new site has been stored. */
export const SITE_MOVED = 'site-moved';
