import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Command } from '../../api/types.js';
import { useBarred } from '../station/commands.js';
import type { Sender } from '../station/sender.js';
import { capital } from '../text/format.js';
import { Icon } from './icon.js';

interface Props {
  readonly by: Sender;
  readonly command: Command;
  readonly class?: string;
  readonly label?: string;
  readonly disabled?: boolean;
  readonly onDone?: () => void;
  readonly children: ComponentChildren;
}

/** A question that nobody answers is withdrawn, so that a later stray press cannot. */
const ASKS_FOR_MS = 20_000;

/** A button that sends a command. Put a `Refusal` of the same sender close by. */
export function Action({ by, command, label, disabled, onDone, ...rest }: Props): VNode {
  const barred = useBarred(command);
  const press = ({ detail: clicks }: MouseEvent): void => {
    // The second half of a double click would fall on whatever has taken this button's place.
    if (clicks !== 2) void by.send(command).then((done) => done && onDone?.());
  };
  return (
    <button
      type="button"
      aria-label={label}
      title={barred ?? undefined}
      disabled={disabled || barred !== null}
      onClick={press}
      {...rest}
    />
  );
}

interface QuestionProps {
  readonly text: string;
  readonly yes: string;
  readonly onYes: () => void;
  readonly onClose: () => void;
}

/** Asked in place: a modal dialog would stand between the operator and Stop. */
export function Question({ text, yes, onYes, onClose }: QuestionProps): VNode {
  const [opener] = useState(document.activeElement as HTMLElement | null);
  const cancel = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    cancel.current?.focus();
    const timer = setTimeout(onClose, ASKS_FOR_MS);
    return () => clearTimeout(timer);
  }, []);
  const answer = (agreed: boolean): void => {
    opener?.focus();
    onClose();
    if (agreed) onYes();
  };
  return (
    <div
      class="confirm"
      role="alertdialog"
      aria-label={text}
      onKeyDown={({ key }) => key === 'Escape' && answer(false)}
    >
      <p>{text}</p>
      <button type="button" ref={cancel} onClick={() => answer(false)}>
        Cancel
      </button>
      <button type="button" class="primary" onClick={() => answer(true)}>
        {yes}
      </button>
    </div>
  );
}

export function ConfirmedAction(props: Props & { question: string; yes: string }): VNode {
  const { by, command, question, yes, disabled, children } = props;
  const barred = useBarred(command);
  const [asked, setAsked] = useState<string | null>(null);
  // An answer counts only for the very question that was asked.
  const asking = asked === question && barred === null && !disabled;
  useLayoutEffect(() => {
    if (!asking) setAsked(null);
  }, [asking]);
  return (
    <>
      <button
        type="button"
        class={props.class}
        title={barred ?? undefined}
        aria-expanded={asking}
        disabled={disabled || barred !== null}
        onClick={() => setAsked(question)}
      >
        {children}
      </button>
      {asking && (
        <Question
          text={question}
          yes={yes}
          onClose={() => setAsked(null)}
          onYes={() => void by.send(command)}
        />
      )}
    </>
  );
}

export function Problem({
  text,
  onDismiss,
}: {
  text?: string | null;
  onDismiss?: () => void;
}): VNode | null {
  if (!text) return null;
  return (
    <div class="problem" role="alert">
      <Icon name="caution" />
      <span>{capital(text)}</span>
      {onDismiss && (
        <button type="button" class="bare" aria-label="Dismiss" onClick={onDismiss}>
          <Icon name="close" />
        </button>
      )}
    </div>
  );
}

export function Refusal({ of }: { of: Sender }): VNode {
  return (
    <Problem text={of.refusal && `Not done: ${of.refusal}`} onDismiss={() => of.refuse(null)} />
  );
}
