export const LIGHT_SPEED_M_S = 299_792_458;
export const BOLTZMANN_J_K = 1.380649e-23;

/** Of a ratio of powers. */
export const toDb = (ratio: number): number => 10 * Math.log10(ratio);
export const fromDb = (db: number): number => 10 ** (db / 10);

export const wavelengthM = (frequencyMHz: number): number => LIGHT_SPEED_M_S / (frequencyMHz * 1e6);
