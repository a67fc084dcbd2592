import type { VNode } from 'preact';
import { Mistake } from '../parts/form.js';
import { idFrom, parseNumber } from '../text/parse.js';

export const BLANK = {
  id: 'home',
  port: '',
  baud: '',
  rotator: '',
  azimuthFrom: '',
  azimuthTo: '',
  elevationFrom: '',
  elevationTo: '',
  beamwidthDeg: '30',
  site: '',
  gnssPort: '',
  ownFeed: '',
  rotctldPort: '4533',
};

/** The form as it is typed. */
export type Draft = typeof BLANK & {
  readonly feeds: readonly string[];
  /** Once a receiver has given the site. */
  readonly gnss?: { readonly port: string; readonly baud: number | undefined } | undefined;
};

export interface DraftProps {
  readonly draft: Draft;
  readonly change: (part: Partial<Draft>) => void;
}

export function numberOf(text: string, what: string): number | undefined {
  if (text.trim() === '') return undefined;
  const number = parseNumber(text);
  if (number === null) throw new Mistake(`give ${what} as a number`);
  return number;
}

function travelOf(draft: Draft, axis: 'azimuth' | 'elevation'): number[] | undefined {
  const ends = [draft[`${axis}From`], draft[`${axis}To`]].flatMap(
    (text) => numberOf(text, `the ${axis} travel`) ?? [],
  );
  if (ends.length === 1) throw new Mistake(`give both ends of the ${axis} travel`);
  return ends.length === 2 ? ends : undefined;
}

export function rotatorChoices(draft: Draft): object {
  if (draft.port.trim() === '') throw new Mistake("choose the rotator's port");
  if (draft.rotator === '') throw new Mistake('find the rotator, or choose its model');
  return {
    rotator: draft.rotator,
    port: draft.port,
    baud: numberOf(draft.baud, 'the baud rate'),
    azimuth: travelOf(draft, 'azimuth'),
    elevation: travelOf(draft, 'elevation'),
  };
}

export function allChoices(draft: Draft): object {
  const rotator = rotatorChoices(draft);
  if (draft.site.trim() === '') throw new Mistake('give the site');
  return {
    ...rotator,
    id: idFrom(draft.id) || draft.id,
    beamwidthDeg: numberOf(draft.beamwidthDeg, 'the beamwidth'),
    site: draft.site,
    gnss: draft.gnss,
    feeds: [...draft.feeds, draft.ownFeed.trim()].filter((feed) => feed !== ''),
    rotctldPort: numberOf(draft.rotctldPort, 'the rotctld port'),
  };
}

interface EntryProps extends DraftProps {
  readonly label: string;
  readonly name: keyof typeof BLANK;
  readonly placeholder?: string;
  readonly list?: string;
  readonly long?: boolean;
}

export function Entry({ draft, change, label, name, long, ...input }: EntryProps): VNode {
  return (
    <label class={long ? 'field long' : 'field'}>
      {label}
      <input
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
        value={draft[name]}
        onInput={({ currentTarget }) => change({ [name]: currentTarget.value })}
        {...(input as object)}
      />
    </label>
  );
}
