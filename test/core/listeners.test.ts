import { expect, test } from 'vitest';
import { Listeners } from '../../src/core/listeners.js';

test('a listener that throws is heard of, and keeps no other from running', () => {
  const listeners = new Listeners();
  const heard = [];
  listeners.add(() => JSON.parse('{'));
  listeners.add((value) => heard.push(value));
  expect(() => listeners.emit(1)).toThrow(SyntaxError);
  expect(heard).toEqual([1]);
});
