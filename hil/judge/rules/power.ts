import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { REACTION_MS } from '../reaction-times.js';
import { Spell } from '../troubles.js';

/** For noise, scintillation and a probing beam. */
const MARGIN_DB = 2;
/** A gust that takes less than this from the beacon cannot be told from rain. */
const GENTLE_GUST_DB = 1.5;
/** A station may keep its last estimate of the fade for 15 s. */
const MEMORY_MS = 20_000;
/** Ku-band fades about 1.4 times as much on the way up, and Ka-band twice. */
const LARGEST_RATIO = 2.2;

/** Power control adds no more than the rain has taken. */
export function powerRule(chain: AskedOfChain, known: Case): Rule {
  const { evidence, troubles } = known;
  const ratio = chain.config.powerControl?.fadeRatio ?? LARGEST_RATIO;
  const spell = new Spell();
  let deepestDb = 0;
  let deepestAtMs = 0;
  return () => {
    const { nowMs } = evidence;
    const fadeDb = chain.antenna.dish.truth.fadeDb();
    const steeredMs = troubles.outOfReachUntilMs(chain.onLine);
    if (fadeDb >= deepestDb || nowMs > Math.max(deepestAtMs, steeredMs) + MEMORY_MS)
      deepestDb = fadeDb;
    if (fadeDb > 0) deepestAtMs = nowMs;
    const boostDb = chain.clearSkyDb - Number(chain.truth.onLine?.get('attenuationDb') ?? Infinity);
    const gustDb = chain.antenna.dish.isDisturbed ? GENTLE_GUST_DB : 0;
    const tooMuch = chain.truth.radiating && boostDb > ratio * (deepestDb + gustDb) + MARGIN_DB;
    if (spell.heldMs(tooMuch, nowMs, steeredMs) > REACTION_MS.amplifier) {
      known.fail('radiation', chain.id, 'more power than the rain has taken');
    }
  };
}
