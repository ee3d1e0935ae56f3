// The small parts that the rest of the page is made of.
import { type Children, h } from "./preact.ts";

export interface ButtonOptions {
  disabled?: boolean;
  title?: string;
  class?: string;
  "aria-label"?: string;
  "aria-pressed"?: boolean;
  "aria-current"?: boolean;
}

export function button(
  label: Children,
  onClick: () => unknown,
  options: ButtonOptions = {},
): Children {
  return h("button", { type: "button", onClick, ...options }, label);
}

export function field(label: string, control: Children): Children {
  return h("label", { class: "field" }, h("span", null, label), control);
}

export const valueOf = (event: Event): string =>
  (event.target as HTMLInputElement).value;

export function textBox(
  value: string,
  onInput: (text: string) => void,
  options: { autofocus?: boolean; required?: boolean; placeholder?: string } =
    {},
): Children {
  return h("input", {
    ...options,
    value,
    spellcheck: false,
    onInput: (event: Event) => onInput(valueOf(event)),
  });
}

/** A list to choose from. An option is its value, or a value and a label. */
export function choice(
  value: string,
  options: readonly (string | [string, string])[],
  onChange: (value: string) => void,
  disabled = false,
): Children {
  return h(
    "select",
    { value, disabled, onChange: (event: Event) => onChange(valueOf(event)) },
    options.map((option) => {
      const [value, label] = Array.isArray(option) ? option : [option, option];
      return h("option", { value }, label);
    }),
  );
}

/** A message in place of content that is loading, empty or unavailable. */
export function placeholder(title: string, detail?: string): Children {
  return h(
    "div",
    { class: "state" },
    h("strong", null, title),
    detail && h("p", null, detail),
  );
}

/** A path that wraps between its steps. */
export function breakable(path: string): Children {
  return path.split(/(?=\[|\.\D)|(?<==)/).flatMap((
    step,
  ) => [step, h("wbr", null)]);
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

export const px = (length: number): string => `${length}px`;
