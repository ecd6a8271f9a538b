import type { Field } from "../../../src/settings/field.js";
import { isRecord, readField } from "../../../src/settings/read-field.js";
import { SCHEMA } from "../../../src/settings/schema.js";
import { SettingError } from "../../../src/settings/setting-error.js";
import { valueAt, withValue } from "../../../src/store/setting-paths.js";
import { withSafeValues } from "../../safe-values.js";
import { button, html, setText, type Child } from "../dom.js";
import { sentence, typedNumber } from "../format.js";
import type { Config, Problem } from "../protocol.js";
import { labelOf, plain } from "./config-labels.js";

type Of<Type> = Extract<Field<unknown>, { type: Type }>;

interface Slot {
  readonly field: Field<unknown>;
  readonly message: HTMLElement;
  readonly control: HTMLElement;
}

const NOT_EDITED = ["$schema", "version"];
const ENU = ["east", "north", "up"];

function problemWith(field: Field<unknown>, value: unknown): string {
  if (value === undefined || field.type === "group" || field.type === "list") return "";
  try {
    readField(field, value, "");
    return "";
  } catch (error) {
    if (error instanceof SettingError) return error.problem;
    throw error;
  }
}

/** A form made from the settings schema. An empty field is left out, and takes its default. */
export class ConfigForm {
  readonly element = html("div", { class: "config" });
  /** Replaced, never changed in place. */
  draft: Config = {};
  readonly #onEdit: () => void;
  readonly #slots = new Map<string, Slot>();
  readonly #openPaths = new Set(["site"]);

  constructor(onEdit: () => void) {
    this.#onEdit = onEdit;
  }

  load(config: Config): void {
    this.draft = config;
    this.#slots.clear();
    this.element.replaceChildren(...this.#members(SCHEMA as Of<"group">, ""));
  }

  /** Marks every value that is out of range, and the first fault that the server found. */
  showProblems(found: Problem | undefined): void {
    let foundAt = found?.path ?? "";
    while (foundAt && !this.#slots.has(foundAt)) foundAt = foundAt.replace(/\.?[^.]*$/, "");
    for (const [path, { field, message, control }] of this.#slots) {
      const own = problemWith(field, valueAt(this.draft, path));
      const text = found && path === foundAt ? found.error : own;
      setText(message, sentence(text));
      control.ariaInvalid = `${text !== ""}`;
    }
  }

  focusProblem(): void {
    const control = this.element.querySelector<HTMLElement>("[aria-invalid=true]");
    for (let outer = control; outer; outer = outer.parentElement) {
      if (outer instanceof HTMLDetailsElement) outer.open = true;
    }
    control?.focus();
  }

  #set(path: string, value: unknown): void {
    const edited = withValue(this.draft, path.split("."), value ?? null) as Config;
    this.draft = withSafeValues(edited, this.draft);
    if (this.draft !== edited) {
      this.load(this.draft);
      this.#slots.get(path)?.control.focus();
    }
    this.#onEdit();
  }

  /** For an edit that changes which fields there are. */
  #reshape(path: string, value: unknown, focusPath: string): void {
    this.#set(path, value);
    this.#openPaths.add(focusPath);
    this.load(this.draft);
    this.#slots.get(focusPath)?.control.focus();
  }

  #members({ fields }: Of<"group">, path: string): HTMLElement[] {
    return Object.entries(fields)
      .filter(([key]) => path !== "" || !NOT_EDITED.includes(key))
      .map(([key, field]) => this.#member(field, path ? `${path}.${key}` : key, labelOf(key)));
  }

  #member(field: Field<unknown>, path: string, label: string): HTMLElement {
    if (field.secret) {
      return this.#row(label, "A secret stays in your file. It is not shown or downloaded.");
    }
    if (field.type === "group") return this.#group(field, path, label);
    if (field.type === "list") {
      const isPosition = field.minItems === 3 && field.maxItems === 3;
      return isPosition ? this.#position(field, path, label) : this.#list(field, path, label);
    }
    const control = this.#control(field, path);
    control.ariaLabel = label;
    return this.#row(label, field.about, control, this.#message(field, path, control));
  }

  #row(label: string, about: string, ...controls: Child[]): HTMLElement {
    const hint = html("small", {}, plain(about));
    return html("div", { class: "field" }, html("span", {}, label), ...controls, hint);
  }

  #message(field: Field<unknown>, path: string, control: HTMLElement): HTMLElement {
    const message = html("p", { class: "problem", id: `problem-${path}` });
    control.setAttribute("aria-describedby", message.id);
    this.#slots.set(path, { field, message, control });
    return message;
  }

  #control(field: Field<unknown>, path: string): HTMLElement {
    const value = `${valueAt(this.draft, path) ?? ""}`;
    const fallback = `${field.fallback ?? (field.optional ? "default" : "required")}`;
    if (field.type !== "choice" && field.type !== "flag") {
      const input = html("input", {
        name: path,
        value,
        placeholder: fallback,
        autocomplete: "off",
      });
      input.addEventListener("input", () => {
        const typed = field.type === "number" ? typedNumber(input.value) : input.value;
        this.#set(path, input.value.trim() === "" ? undefined : typed);
      });
      return input;
    }
    const choices: readonly unknown[] = field.type === "flag" ? [true, false] : field.choices;
    const options = choices.map((choice) => html("option", {}, `${choice}`));
    const unset = html("option", { value: "" }, `(${fallback})`);
    const select = html("select", { name: path }, unset, ...options);
    select.value = value;
    select.addEventListener("change", () => this.#set(path, choices[select.selectedIndex - 1]));
    return select;
  }

  #position(field: Of<"list">, path: string, label: string): HTMLElement {
    const inputs = ENU.map((name, i) =>
      html("input", {
        name: `${path}.${i}`,
        value: `${valueAt(this.draft, `${path}.${i}`) ?? ""}`,
        placeholder: name,
        "aria-label": `${label}, ${name}`,
      }),
    );
    const triple = html("div", { class: "triple" }, ...inputs);
    triple.addEventListener("input", () => {
      const isBlank = inputs.every(({ value }) => value.trim() === "");
      this.#set(path, isBlank ? undefined : inputs.map(({ value }) => typedNumber(value)));
    });
    const messages = inputs.map((input, i) => this.#message(field.item, `${path}.${i}`, input));
    triple.tabIndex = -1;
    return this.#row(label, field.about, triple, this.#message(field, path, triple), ...messages);
  }

  #group(field: Of<"group">, path: string, label: string): HTMLElement {
    const isPresent = isRecord(valueAt(this.draft, path));
    if (field.optional && !isPresent) {
      const add = button("Add", () => this.#reshape(path, {}, path));
      return this.#fold(field, path, label, add);
    }
    const remove = button("Remove", () => this.#reshape(path, undefined, path));
    return this.#fold(
      field,
      path,
      label,
      ...this.#members(field, path),
      field.optional ? remove : "",
    );
  }

  #list(field: Of<"list">, path: string, label: string): HTMLElement {
    const items = (valueAt(this.draft, path) ?? []) as readonly unknown[];
    const entries = items.map((_, i) => {
      const entry = this.#member(field.item, `${path}.${i}`, `No. ${i + 1}`);
      entry.append(button("Remove", () => this.#reshape(`${path}.${i}`, undefined, path)));
      return entry;
    });
    const blank = field.item.type === "group" ? {} : "";
    const add = button("Add", () =>
      this.#reshape(path, [...items, blank], `${path}.${items.length}`),
    );
    add.disabled = items.length >= field.maxItems;
    return this.#fold(field, path, `${label} (${items.length})`, ...entries, add);
  }

  #fold(field: Field<unknown>, path: string, label: string, ...children: Child[]): HTMLElement {
    const summary = html("summary", {}, label);
    const about = html("small", {}, plain(field.about));
    const message = this.#message(field, path, summary);
    const details = html("details", { "data-path": path }, summary, about, message, ...children);
    details.open = this.#openPaths.has(path);
    details.addEventListener("toggle", () => {
      if (details.open) this.#openPaths.add(path);
      else this.#openPaths.delete(path);
    });
    return details;
  }
}
