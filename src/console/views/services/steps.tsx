import type { VNode } from 'preact';

interface Props {
  readonly label: string;
  readonly steps: readonly (readonly [step: string, words: string])[];
  readonly at: string;
}

export function Steps({ label, steps, at }: Props): VNode {
  const reached = steps.findIndex(([step]) => step === at);
  return (
    <ol class="steps" aria-label={label}>
      {steps.map(([step, words], index) => (
        <li
          key={step}
          aria-current={index === reached ? 'step' : undefined}
          data-done={index < reached ? '' : undefined}
        >
          {words}
        </li>
      ))}
    </ol>
  );
}
