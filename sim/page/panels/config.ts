import { defaultWarning, leftToDefault } from "../../safe-values.js";
import { button, download, html, setText } from "../dom.js";
import { act, watch } from "../link.js";
import type { Config } from "../protocol.js";
import { ConfigForm } from "./config-form.js";

const CHECK_AFTER_MS = 250;

export function configPanel(): HTMLElement {
  const verdict = html("p", { class: "note", role: "status" });
  const warnings = html("p", { class: "warning" });
  let running: Config = {};
  let timer = 0;
  const form = new ConfigForm(() => {
    clearTimeout(timer);
    timer = setTimeout(() => void send("check-config"), CHECK_AFTER_MS);
  });

  /** True if the draft passed. */
  async function send(action: "check-config" | "run-config"): Promise<boolean> {
    clearTimeout(timer);
    const config = form.draft;
    const problem = await act(action, { config });
    if (config !== form.draft) return false;
    form.showProblems(problem);
    setText(warnings, leftToDefault(config).map(defaultWarning).join("\n"));
    const isRunning = action === "run-config" || JSON.stringify(config) === JSON.stringify(running);
    const allWell = isRunning ? "This config is running." : "Valid, and not running yet.";
    const fault = problem?.path ? `Mend ${problem.path} first.` : problem?.error;
    verdict.className = problem ? "problem" : "note";
    setText(verdict, fault ?? allWell);
    return problem === undefined;
  }

  async function run(): Promise<void> {
    if (!(await send("run-config"))) form.focusProblem();
  }

  async function save(): Promise<void> {
    if (!(await send("check-config"))) return form.focusProblem();
    download("sunward.json", `${JSON.stringify(form.draft, undefined, 2)}\n`);
    setText(verdict, "Downloaded as sunward.json. Passwords, if any, are left out.");
  }

  function load(config: Config): void {
    form.load(config);
    void send("check-config");
  }

  // Only the sections that changed on the server replace what is being typed.
  watch(["world"], ({ world: { config } }) => {
    const draft = { ...form.draft };
    for (const key of Object.keys({ ...running, ...config })) {
      if (JSON.stringify(running[key]) !== JSON.stringify(config[key])) draft[key] = config[key];
    }
    running = config;
    if (JSON.stringify(draft) !== JSON.stringify(form.draft)) load(draft);
  });

  const actions = html(
    "div",
    { class: "row" },
    button("Run it", run, { class: "primary" }),
    button("Download", save),
    button("Undo edits", () => load(running)),
  );
  return html(
    "div",
    {},
    form.element,
    warnings,
    html("div", { class: "footer" }, actions, verdict),
  );
}
