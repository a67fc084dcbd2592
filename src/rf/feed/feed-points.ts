import { choicePoint, numberPoint, type ValuesOf } from '../../core/point-specs.js';
import { rounded } from '../../core/values.js';
import type { Context } from '../context.js';
import type { Feed } from './feed.js';

const POINTS = {
  mode: choicePoint('Feed', ['following', 'pointed', 'idle']),
  polarisation: choicePoint('Polarisation of the feed', ['horizontal', 'vertical', 'both']),
  angleDeg: numberPoint('Feed angle', '°'),
  demandDeg: numberPoint('Feed demand', '°'),
  errorDeg: numberPoint('Feed error', '°'),
  trimDeg: numberPoint("The satellite's trim", '°'),
};

export type FeedPoints = ValuesOf<typeof POINTS>;

/** Defines the points of a feed, and gives the way to update them. */
export function feedPoints(feed: Feed, { points }: Context): () => void {
  const { axis, ports } = feed;
  const shown = points.defineAll(`antennas.${feed.antenna.id}.feed`, POINTS);
  return () => {
    if (axis.pointedDeg !== null) shown.mode.set('pointed');
    else shown.mode.set(axis.alignedDeg === null ? 'idle' : 'following');
    shown.polarisation.set(ports.count === 2 ? 'both' : (feed.polarisation ?? 'vertical'));
    shown.angleDeg.set(rounded(axis.measuredDeg(), 2));
    shown.demandDeg.set(rounded(axis.demandDeg, 2), 'good');
    shown.errorDeg.set(rounded(axis.errorDeg, 2));
    shown.trimDeg.set(feed.trimDeg, 'good');
  };
}
