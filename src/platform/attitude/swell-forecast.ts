import { dot } from './motion-model.js';

/** About one swell's length of readings at 1 Hz. */
const ORDER = 10;
/** The weights rest on about this many readings. */
const MEMORY = 200;
/** Of each weight at the start. On a still deck nothing is learnt, and it must not grow past this. */
const FIRST_VARIANCE = 10;
/** Between readings the forecast is a polynomial through this many of them, half on each side. */
const NODES = 6;

/**
 * For a sensor that gives only a few readings in each swell. It learns by recursive least squares
 * how each change of the angle follows from the last ten, and so needs no model of the sea.
 */
export class SwellForecast {
  private readonly weights = new Float64Array(ORDER);
  private readonly covariance = new Float64Array(ORDER * ORDER);
  /** The last readings, one period apart, and after them those that have been forecast. */
  private degs: number[] = [];
  private known = 0;

  constructor() {
    for (let k = 0; k < ORDER; k++) this.covariance[k * ORDER + k] = FIRST_VARIANCE;
  }

  get isReady(): boolean {
    return this.known > ORDER;
  }

  /** Forgets the readings, and keeps the weights. */
  restart(): void {
    this.degs.length = 0;
    this.known = 0;
  }

  /** `periods` after the last reading: more than 1 where some were lost. */
  add(deg: number, periods: number): void {
    if (periods !== 1 && !this.isReady) this.restart();
    const filled = this.known + (this.isReady ? Math.max(0, periods - 1) : 0);
    this.extendTo(filled);
    this.degs.length = filled;
    if (this.isReady && periods === 1) this.learn(deg);
    this.degs = [...this.degs.slice(-ORDER), deg];
    this.known = this.degs.length;
  }

  /** The angle so many periods after the last reading. */
  at(periods: number): number {
    const place = this.known - 1 + periods;
    const first = Math.floor(place) - NODES / 2 + 1;
    this.extendTo(first + NODES);
    let deg = 0;
    for (let node = first; node < first + NODES; node++) {
      let share = 1;
      for (let other = first; other < first + NODES; other++) {
        if (other !== node) share *= (place - other) / (node - other);
      }
      deg += share * (this.degs[node] as number);
    }
    return deg;
  }

  private lastChanges(): Float64Array {
    const last = this.degs.slice(-ORDER - 1);
    return Float64Array.from(last.slice(1), (deg, at) => deg - (last[at] as number));
  }

  private extendTo(length: number): void {
    const { degs, weights } = this;
    while (degs.length < length) {
      degs.push((degs.at(-1) as number) + dot(weights, 0, this.lastChanges(), 0, ORDER));
    }
  }

  private learn(deg: number): void {
    const { weights, covariance } = this;
    const changes = this.lastChanges();
    const missDeg = deg - (this.degs.at(-1) as number) - dot(weights, 0, changes, 0, ORDER);
    const spread = changes.map((_, row) => dot(covariance, row * ORDER, changes, 0, ORDER));
    const kept = Math.max(...covariance) < FIRST_VARIANCE ? 1 - 1 / MEMORY : 1;
    const total = kept + dot(changes, 0, spread, 0, ORDER);
    spread.forEach((ofRow, row) => {
      weights[row] = (weights[row] as number) + (ofRow * missDeg) / total;
      spread.forEach((ofColumn, column) => {
        const at = row * ORDER + column;
        covariance[at] = ((covariance[at] as number) - (ofRow * ofColumn) / total) / kept;
      });
    });
  }
}
