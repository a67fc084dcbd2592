export const POLARISATIONS = ['horizontal', 'vertical', 'left', 'right'] as const;
export type Polarisation = (typeof POLARISATIONS)[number];
