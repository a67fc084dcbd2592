import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Command } from '../../api/types.js';
import { useWhyDisabled } from '../station/commands.js';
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

/** An unanswered question closes after this long, so that a later stray press cannot confirm it. */
const ASKS_FOR_MS = 20_000;

/** A button that sends a command. Put a `Refusal` of the same sender close by. */
export function Action({ by, command, label, disabled, onDone, ...rest }: Props): VNode {
  const whyDisabled = useWhyDisabled(command);
  const press = ({ detail: clicks }: MouseEvent): void => {
    // Ignore the second click of a double click: another button may have taken this one's place.
    if (clicks !== 2) void by.send(command).then((done) => done && onDone?.());
  };
  return (
    <button
      type="button"
      aria-label={label}
      title={whyDisabled ?? undefined}
      disabled={disabled || whyDisabled !== null}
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

/** A confirmation shown in the page. A modal dialog would block the Stop buttons. */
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
  const whyDisabled = useWhyDisabled(command);
  const [asked, setAsked] = useState<string | null>(null);
  // If the question's text changes, as with a new target, it closes and must be asked again.
  const asking = asked === question && whyDisabled === null && !disabled;
  useLayoutEffect(() => {
    if (!asking) setAsked(null);
  }, [asking]);
  return (
    <>
      <button
        type="button"
        class={props.class}
        title={whyDisabled ?? undefined}
        aria-expanded={asking}
        disabled={disabled || whyDisabled !== null}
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

/** Why a command was not done, or that it was done but not stored. */
export function Refusal({ of }: { of: Sender }): VNode {
  const warning = of.notStored ? 'Done, but not stored: a restart would forget it' : null;
  const text = of.refusal === null ? warning : `Not done: ${of.refusal}`;
  return <Problem text={text} onDismiss={() => of.refuse(null)} />;
}
