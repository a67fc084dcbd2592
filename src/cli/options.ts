import { InvalidArgumentError } from 'commander';
import { parseDecimal } from '../core/text.js';

/** A commander parser for a number in a range. It takes a decimal point or comma. */
export function numberIn(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (value === null || value < min || value > max) {
      throw new InvalidArgumentError(`Give a number from ${min} to ${max}, without a unit.`);
    }
    return value;
  };
}

export function integerIn(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (!/^[+-]?\d+$/.test(text) || value < min || value > max) {
      throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    }
    return value;
  };
}
