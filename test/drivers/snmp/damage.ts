import fc from 'fast-check';

/** Functions that change a few bytes of a datagram, and sometimes cut it short. */
export const damaged = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 }),
    fc.option(fc.nat(), { freq: 2 }),
  )
  .map(([changes, end]) => (datagram) => {
    const copy = Buffer.from(datagram);
    for (const [at, byte] of changes) copy[at % copy.length] = byte;
    return end === null ? copy : copy.subarray(0, end % copy.length);
  });
