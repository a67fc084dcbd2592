import { z } from 'zod';
import { BoresightError } from '../../core/errors.js';
import { choicePoint } from '../../core/point-specs.js';
import { type Polarisation, POLARISATIONS } from '../../equipment/polarisation.js';
import type { Context } from '../context.js';
import type { Chain } from '../transmit/chain.js';
import * as feedView from './feed-points.js'; // deferred
import * as turning from './feed.js'; // deferred
import type { Feed } from './feed.js';
import { isLinear, LINEAR, MOST_TRIM_DEG, portsOf } from './ports.js';

const antenna = z.string().max(64);
const trimDeg = z.number().min(-MOST_TRIM_DEG).max(MOST_TRIM_DEG);

/** The feeds that can be turned, and the polarisation that each chain sends. */
export class Feeds {
  private readonly feeds = new Map<string, Feed>();
  private readonly views: (() => void)[] = [];

  constructor(
    private readonly context: Context,
    chains: readonly Chain[],
  ) {
    for (const dish of context.antennas.all()) {
      const ports = portsOf(dish, context);
      if (dish.mount.feed === undefined) continue;
      const own = chains.filter((chain) => chain.antenna === dish);
      const toleranceDeg = (): number => {
        const on = own.filter(({ carrier, lineup }) => carrier.requested || lineup.live);
        return Math.min(...on.map(({ config }) => config.maxPolarisationErrorDeg));
      };
      const feed = new turning.Feed(dish, dish.mount.feed, ports, toleranceDeg, context);
      this.feeds.set(dish.id, feed);
      this.views.push(() => feed.tick(), feedView.feedPoints(feed, context));
    }
    for (const chain of chains) {
      const spec = choicePoint('Polarisation', POLARISATIONS);
      const point = context.points.define(`chains.${chain.id}.polarisation`, spec);
      const show = (): void => point.set(this.polarisationOf(chain), 'good');
      if (this.turnable(chain)) this.views.push(show);
      show();
    }
    this.registerCommands();
  }

  tick(): void {
    for (const view of this.views) view();
  }

  /** Throws unless the chain can send this polarisation. Gives the way to make it. */
  plan(chain: Chain, polarisation: Polarisation): () => void {
    const present = this.polarisationOf(chain);
    const feed = this.turnable(chain);
    if (present === polarisation) return () => undefined;
    if (feed && isLinear(polarisation)) return feed.plan(polarisation, undefined);
    const message = present
      ? `${chain.id} is wired to send ${present}`
      : `${chain.id} has no polarisation key, and no feed that turns to ${polarisation}`;
    throw new BoresightError('unsupported', message);
  }

  polarisationOf(chain: Chain): Polarisation | null {
    return this.turnable(chain)?.polarisation ?? chain.config.polarisation ?? null;
  }

  /** The feed, if turning it changes what this chain sends. */
  private turnable({ antenna: { id }, config }: Chain): Feed | undefined {
    const feed = this.feeds.get(id);
    return feed?.ports.count === 1 && isLinear(config.polarisation ?? 'vertical')
      ? feed
      : undefined;
  }

  private order(antennaId: string, give: (feed: Feed) => void): void {
    const feed = this.feeds.get(this.context.antennas.get(antennaId).id);
    if (feed === undefined) {
      throw new BoresightError('unsupported', `${antennaId} has no feed rotator`);
    }
    give(feed);
    this.tick();
  }

  private registerCommands(): void {
    const { gate } = this.context;
    gate.register({
      type: 'point-feed',
      summary: 'Turn the feed to an angle of its axis, and keep it there',
      says: (command) => `pointed the feed of ${command.antenna} to ${command.angleDeg}°`,
      fields: { antenna, angleDeg: z.number() },
      run: (command) => this.order(command.antenna, (feed) => feed.point(command.angleDeg)),
    });
    gate.register({
      type: 'nudge-feed',
      summary: "Turn the feed a little, on the air too; this becomes part of the satellite's trim",
      says: (command) => `nudged the feed of ${command.antenna} by ${command.byDeg}°`,
      fields: { antenna, byDeg: trimDeg.describe('Clockwise from behind the dish') },
      lasting: true,
      run: (command) => this.order(command.antenna, (feed) => feed.nudge(command.byDeg)),
    });
    gate.register({
      type: 'follow-skew',
      summary: "Let the feed follow the skew, for a polarisation and with the satellite's trim",
      says: (command) => {
        const polarisation = command.polarisation ? `, ${command.polarisation}` : '';
        const trim = command.trimDeg === undefined ? '' : `, with a trim of ${command.trimDeg}°`;
        return `let the feed of ${command.antenna} follow the skew${polarisation}${trim}`;
      },
      fields: { antenna, polarisation: z.enum(LINEAR).optional(), trimDeg: trimDeg.optional() },
      lasting: true,
      run: (command) =>
        this.order(command.antenna, (feed) => feed.plan(command.polarisation, command.trimDeg)()),
    });
  }
}
