import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Problem } from '../../parts/action.js';
import { Icon } from '../../parts/icon.js';
import { useOffers } from '../../station/catalogue.js';
import { get, reasonOf } from '../../station/http.js';

const FILES = [
  ['learnt-orbit', 'Save orbit (OEM)'],
  ['measured-angles', 'Save angles (TDM)'],
] as const;

/** The browser reads a saved file's address after the click has returned. */
const KEEP_ADDRESS_MS = 60_000;

async function save(query: string, antenna: string): Promise<void> {
  const { fileName, text } = await get<{ fileName: string; text: string }>(query, { antenna });
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'text/plain' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_ADDRESS_MS);
}

/** Saves what tracking has learnt of the orbit, as CCSDS files. */
export function OrbitFiles({ id }: { id: string }): VNode | null {
  const [problem, setProblem] = useState<string | null>(null);
  if (!useOffers('learnt-orbit')) return null;
  const press = (query: string): void => {
    setProblem(null);
    save(query, id).catch((error: unknown) => setProblem(reasonOf(error)));
  };
  return (
    <>
      <div class="buttons">
        {FILES.map(([query, label]) => (
          <button key={query} type="button" class="small" onClick={() => press(query)}>
            <Icon name="download" /> {label}
          </button>
        ))}
      </div>
      <Problem text={problem} onDismiss={() => setProblem(null)} />
    </>
  );
}
