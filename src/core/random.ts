/** Seeded random numbers (sfc32), so that a seed always gives the same run. */
export class Random {
  private a = 0x9e3779b9 | 0;
  private b: number;
  private c: number;
  private counter = 1;
  private spare = NaN;

  constructor(
    private readonly seed: number,
    private readonly stream = '',
  ) {
    this.b = seed | 0;
    this.c = [...stream].reduce((hash, c) => Math.imul(hash ^ c.charCodeAt(0), 16777619), 1);
    for (let warmUp = 0; warmUp < 20; warmUp++) this.next();
  }

  /** An independent stream, whatever this one has drawn so far. */
  fork(name: string): Random {
    return new Random(this.seed, `${this.stream}/${name}`);
  }

  /** Uniform in [0, 1). */
  next(): number {
    const sum = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + sum) | 0;
    return (sum >>> 0) / 2 ** 32;
  }

  between(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** Normal, with mean 0 and standard deviation 1. */
  gaussian(): number {
    const { spare } = this;
    this.spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = this.between(-1, 1);
      const y = this.between(-1, 1);
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = y * scale;
      return x * scale;
    }
  }
}
