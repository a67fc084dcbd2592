import type { ComponentChildren, VNode } from 'preact';
import type { Command, Json } from '../../api/types.js';
import { useWhyDisabled } from '../station/commands.js';
import type { Sender } from '../station/sender.js';
import { parseNumber, parseUtc } from '../text/parse.js';

/** Something typed cannot be read. Its message is for the operator. */
export class Mistake extends Error {}

export const textIn = (values: FormData, name: string): string =>
  ((values.get(name) as string | null) ?? '').trim();

export function required(text: string, what: string): string {
  if (text === '') throw new Mistake(`choose ${what}`);
  return text;
}

/** A field whose name ends in degrees or decibels is `small`, so `186,625` can only be a decimal. */
export function numberIn(
  values: FormData,
  name: string,
  label: string,
  small = /(Deg|dB)$/i.test(name),
): number {
  const text = textIn(values, name);
  const number = parseNumber(text, small);
  if (number === null && parseNumber(text, true) !== null) {
    throw new Mistake(`write ${label} as ${text.replace(',', '')} or as ${text.replace(',', '.')}`);
  }
  if (number === null) throw new Mistake(`give ${label} as a number, such as 12.5`);
  return number;
}

export function timeIn(values: FormData, name: string): string {
  const time = parseUtc(textIn(values, name));
  if (time === null) throw new Mistake(`give "${name}" in UTC, such as 2027-01-31 12:00`);
  return time;
}

interface FormProps {
  readonly class?: string;
  readonly onValues: (values: FormData) => void;
  /** Called with `null` when the form is edited, since the mistake may then be mended. */
  readonly onMistake?: (message: string | null) => void;
  readonly children: ComponentChildren;
}

export function Form({ onValues, onMistake, ...rest }: FormProps): VNode {
  const submit = (event: Event): void => {
    event.preventDefault();
    try {
      onValues(new FormData(event.currentTarget as HTMLFormElement));
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      onMistake?.(error.message);
    }
  };
  return <form onSubmit={submit} onInput={() => onMistake?.(null)} {...rest} />;
}

interface CommandFormProps {
  readonly by: Sender;
  readonly command: Command;
  /** The command's other keys. It may throw a `Mistake`. */
  readonly read: (values: FormData) => Record<string, Json | undefined>;
  readonly submit: string;
  readonly primary?: boolean;
  readonly onDone?: () => void;
  readonly children?: ComponentChildren;
}

/** A row of fields that sends one command. */
export function CommandForm(props: CommandFormProps): VNode {
  const { by, command, read, submit, primary, onDone, children } = props;
  const whyDisabled = useWhyDisabled(command);
  const send = (values: FormData): void =>
    void by.send({ ...command, ...read(values) }).then((done) => done && onDone?.());
  return (
    <Form class="fields" onValues={send} onMistake={by.refuse}>
      {children}
      <button
        class={primary ? 'primary' : undefined}
        disabled={whyDisabled !== null}
        title={whyDisabled ?? undefined}
      >
        {submit}
      </button>
    </Form>
  );
}

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly placeholder?: string;
  readonly defaultValue?: string;
}

/** Text, even for a number: a phone's number pad has no minus sign. */
export function Field({ label, ...input }: FieldProps): VNode {
  return (
    <label class="field">
      {label}
      <input autocomplete="off" spellcheck={false} {...input} />
    </label>
  );
}

export type Options<T> = readonly (readonly [value: T, label: string])[];

interface ChoiceProps<T> {
  readonly label: string;
  readonly options: Options<T>;
  readonly value: T;
  readonly onChoose: (value: T) => void;
}

export function Select({ label, options, value, onChoose }: ChoiceProps<string>): VNode {
  return (
    <label class="field">
      {label}
      <select value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
        {options.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A few choices side by side. They change what is shown, never the station. */
export function Segments<T>({ label, options, value, onChoose }: ChoiceProps<T>): VNode {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(([each, text]) => (
        <button
          key={text}
          type="button"
          aria-pressed={each === value}
          onClick={() => onChoose(each)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

export function Filter({
  label,
  onText,
}: {
  label: string;
  onText: (text: string) => void;
}): VNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      onInput={(event) => onText(event.currentTarget.value.trim().toLowerCase())}
    />
  );
}
