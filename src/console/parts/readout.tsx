import type { ComponentChildren, VNode } from 'preact';
import { fixed, UNKNOWN } from '../text/format.js';

interface Props {
  readonly label: string;
  readonly value: number | null | undefined;
  readonly decimals: number;
  readonly unit: string;
  /** A smaller line below. */
  readonly children?: ComponentChildren;
}

/** A large number. It belongs in a `<dl class="readouts">`. */
export function Readout({ label, value, decimals, unit, children }: Props): VNode {
  const digits = fixed(value, decimals);
  return (
    <div class="readout">
      <dt>{label}</dt>
      <dd class="digits" data-unknown={digits === UNKNOWN ? '' : undefined}>
        {digits}
        {digits !== UNKNOWN && (unit === '°' ? unit : <small> {unit}</small>)}
      </dd>
      {children !== undefined && <dd class="note">{children}</dd>}
    </div>
  );
}

/** A label and its value on one line. It belongs in a `<dl class="facts">`. */
export function Fact({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}
