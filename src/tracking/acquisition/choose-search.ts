import type { TrackingContext } from '../activity.js';
import * as sweep from '../deck/heading-search.js'; // deferred
import type { Prediction } from '../prediction.js';
import type { Sensors } from '../sensing/sensors.js';
import { Acquisition } from './acquisition.js';
import { HandOver } from './hand-over.js';
import { searchPath } from './search-path.js';
import { searchReach } from './search-reach.js';

export interface Search extends Pick<
  Acquisition,
  'stage' | 'lobe' | 'sidelobes' | 'probe' | 'take' | 'tick'
> {
  readonly candidate: HandOver['candidate'];
  /** Why it has failed, if it is not just that no main lobe was found. */
  readonly failure?: string | null;
}

export interface SearchNeed {
  /** Otherwise it tests only the lobe that the beam is on, and its neighbours. */
  readonly wide: boolean;
  /** In beamwidths: the radius of the box, and the deviation of the estimate. */
  readonly box: number;
  readonly sigma: number;
  readonly failedSearches: number;
  /** The technique will survey the antenna's play by itself. */
  readonly isSurveyed: boolean;
}

export function chooseSearch(
  context: TrackingContext,
  sensors: Sensors,
  prediction: Prediction,
  { wide, box, sigma, failedSearches, isSurveyed }: SearchNeed,
): Search {
  const { mount, status, config, report } = context;
  const inPass = prediction.target.motion === 'orbit';
  const reach = searchReach(box, sigma, failedSearches, inPass);
  const path = wide ? searchPath(context, prediction, reach) : [].values();
  const surveys = config.tracking.surveyIntervalS > 0 && sensors.canSurvey && !isSurveyed;
  const setting = { box, inPass, surveys };
  const { estimate: first } = status;
  if (wide && mount.platform && first && context.is('headingUnknown')) {
    const { deck } = mount.platform;
    if (failedSearches === 0) report('heading-search', 'Sweeping all round to find the heading.');
    const estimate = (): typeof first => status.estimate ?? first;
    return new sweep.HeadingSearch({ deck, sensors, estimate, failedSearches, path, setting });
  }
  return wide && context.wide
    ? new HandOver({ wide: context.wide, sensors, path, setting, report })
    : new Acquisition(sensors, path, setting);
}
