import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { SetupOffer } from '../../api/types.js';
import { Problem } from '../parts/action.js';
import { Mistake } from '../parts/form.js';
import { Icon } from '../parts/icon.js';
import { Panel } from '../parts/panel.js';
import { get, reasonOf } from '../station/http.js';
import { allChoices, BLANK, type Draft, type DraftProps, Entry } from './draft.js';
import { AxesStep, RotatorStep, SiteStep } from './equipment-steps.js';
import { ask, Outcome, useTask } from './task.js';

const LOOK_FOR_PORTS_MS = 3000;
const START_TRIES = 120;

type StepProps = DraftProps & { readonly offer: SetupOffer };

function FeedsStep({ offer, ...form }: StepProps): VNode {
  const { feeds } = form.draft;
  const toggle = (id: string): void =>
    form.change({
      feeds: feeds.includes(id) ? feeds.filter((each) => each !== id) : [...feeds, id],
    });
  return (
    <Panel title="4. Satellites">
      <p class="hint">
        The station fetches the lists that you tick from CelesTrak, and keeps them fresh. With none,
        it knows only the Moon.
      </p>
      <div class="feeds">
        {offer.feeds.map(({ id, title }) => (
          <label key={id}>
            <input type="checkbox" checked={feeds.includes(id)} onChange={() => toggle(id)} />
            {title}
          </label>
        ))}
      </div>
      <Entry {...form} label="Your own address or file" name="ownFeed" placeholder="https://…" />
    </Panel>
  );
}

/** The station takes over the port that served this page. */
async function untilRunning(): Promise<void> {
  for (let tries = 0; tries < START_TRIES; tries++) {
    await new Promise((resolve) => setTimeout(resolve, 500));
    if (await get('state').catch(() => null)) return;
  }
  throw new Mistake('the config is saved, but the station has not started; see its log');
}

function StartStep({
  offer,
  onSaving,
  ...form
}: StepProps & { onSaving: (is: boolean) => void }): VNode {
  const task = useTask();
  const [shown, setShown] = useState<{ draft: Draft; text: string } | null>(null);
  const { draft } = form;
  // What was wrong may just have been mended.
  useEffect(task.forget, [draft]);
  async function preview(): Promise<string> {
    setShown({ draft, ...(await ask<{ text: string }>('preview', allChoices(draft))) });
    return '';
  }
  async function save(): Promise<string> {
    onSaving(true);
    try {
      await ask('save', allChoices(draft));
    } catch (error) {
      onSaving(false);
      throw error;
    }
    await untilRunning();
    location.hash = '#/targets';
    location.reload();
    return 'The station is running.';
  }
  return (
    <Panel title="5. Start">
      <p class="hint">
        This writes {offer.configFile}, with comments, and opens the console. Nothing moves until
        you give an order.
      </p>
      <div class="fields">
        <Entry {...form} label="rotctld port, for Gpredict" name="rotctldPort" />
        <button type="button" disabled={task.state.busy} onClick={() => task.start('', preview)}>
          Show the config
        </button>
        <button
          type="button"
          class="primary"
          disabled={task.state.busy}
          onClick={() => task.start('Starting the station…', save)}
        >
          Save and start
        </button>
      </div>
      <Outcome of={task} />
      {shown?.draft === draft && <pre>{shown.text}</pre>}
    </Panel>
  );
}

export function SetupPage(): VNode {
  const [offer, setOffer] = useState<SetupOffer | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const [isSaving, setSaving] = useState(false);
  const [draft, setDraft] = useState<Draft>({ ...BLANK, feeds: [] });
  const form = {
    draft,
    change: (part: Partial<Draft>) => setDraft((now) => ({ ...now, ...part })),
  };
  // Again and again, so that an adapter shows up as it is plugged in.
  useEffect(() => {
    if (isSaving) return;
    const look = (): void =>
      void get<SetupOffer>('setup').then(
        (answer) => {
          setOffer(answer);
          setProblem(null);
        },
        (error) => setProblem(reasonOf(error)),
      );
    look();
    const timer = setInterval(look, LOOK_FOR_PORTS_MS);
    return () => clearInterval(timer);
  }, [isSaving]);
  return (
    <main class="setup stack">
      <h1>
        <Icon name="boresight" /> Set up Boresight
      </h1>
      <Problem text={isSaving ? null : problem} />
      {offer && (
        <>
          <RotatorStep offer={offer} {...form} />
          <AxesStep {...form} />
          <SiteStep {...form} />
          <FeedsStep offer={offer} {...form} />
          <StartStep offer={offer} onSaving={setSaving} {...form} />
        </>
      )}
    </main>
  );
}
