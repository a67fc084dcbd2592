import { textPoint, type ValuesOf } from '../core/point-specs.js';

/** Under `station`, in a daemon that has a data folder. */
export const STORAGE_POINTS = { notStored: textPoint('Why orders and holds are not stored') };

export type StoragePoints = ValuesOf<typeof STORAGE_POINTS>;
