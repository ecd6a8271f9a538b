import { button, html, problemLine, setText, type Child } from "../dom.js";
import { axisNames, clockOf, dateOf, degrees, localMs, mrad, NOTHING } from "../format.js";
import { act, watch } from "../link.js";
import type { Actions, FitView, Topics } from "../protocol.js";
import { spotFigure } from "./spot.js";
import { STOP_EVENT } from "./status.js";

const STEPS_DEG = [0.01, 0.05, 0.2, 1];
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
};
/** Fewer cannot be checked against each other. */
const ENOUGH_SHOTS = 3;

type Send = <Name extends keyof Actions>(name: Name, body: Actions[Name]) => Promise<void>;

function step(title: string, ...children: Child[]): HTMLElement {
  const problem = problemLine();
  return html("li", {}, html("h3", {}, title), ...children, problem);
}

function jogPad(send: Send): HTMLElement {
  const sizes = STEPS_DEG.map((value) => html("option", { value }, `${value}°`));
  const size = html("select", { "aria-label": "Jog step" }, ...sizes);
  size.value = "0.2";
  const jog = (axis: number, sign: number): Promise<void> => {
    const byDeg = sign * Number(size.value);
    return send("jog", { axis1Deg: axis === 0 ? byDeg : 0, axis2Deg: axis === 1 ? byDeg : 0 });
  };
  const keys = Object.entries(ARROWS).map(([key, [axis, sign]]) => {
    const press = button("", () => jog(axis, sign), { class: key });
    watch(["machine"], ({ machine }) => {
      const name = axisNames(machine).at(axis);
      press.hidden = name === undefined;
      setText(press, `${name} ${sign < 0 ? "−" : "+"}`);
    });
    return press;
  });
  const label = "Jog. The arrow keys work here too.";
  const pad = html("div", { class: "pad", role: "group", "aria-label": label }, ...keys, size);
  pad.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(ARROWS, event.key) || event.target === size) return;
    event.preventDefault();
    if (!event.repeat) void jog(...ARROWS[event.key]);
  });
  return pad;
}

function shotTable({ machine, rig }: Pick<Topics, "machine" | "rig">): Child {
  if (rig.shots.length === 0) return "";
  const names = axisNames(machine);
  const heads = ["Shot", machine.isSimulated ? "Local time" : "UTC", ...names];
  const rows = rig.shots.map(({ id, timeMs, axis1Deg, axis2Deg }) => {
    const ms = machine.isSimulated && timeMs !== null ? localMs(timeMs, machine) : timeMs;
    const cells = [
      rig.fit?.rejectedIds.includes(id) ? `${id}, rejected` : `${id}`,
      ms === null ? NOTHING : `${dateOf(ms).slice(5)} ${clockOf(ms).slice(0, 5)}`,
      ...[axis1Deg, axis2Deg].slice(0, names.length).map((deg) => degrees(deg)),
    ];
    return html("tr", {}, ...cells.map((text) => html("td", {}, text)));
  });
  return html("table", {}, html("tr", {}, ...heads.map((text) => html("th", {}, text))), ...rows);
}

function fitSummary(fit: FitView): Child[] {
  const figures = {
    Before: fit.rmsBeforeMrad,
    Fitted: fit.rmsFitMrad,
    "Held out": fit.rmsHeldOutMrad,
  };
  const cells = Object.entries(figures).map(([name, value]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, mrad(value))),
  );
  const lines = [...fit.terms.map(({ key, meaning }) => `${key}: ${meaning}`), ...fit.advice];
  return [
    html("dl", { class: "readings" }, ...cells),
    html("p", { class: "note" }, "Face error, RMS. Held out: each shot against a fit without it."),
    html(
      "details",
      {},
      html("summary", {}, "What the fit found"),
      html("ul", { class: "advice" }, ...lines.map((line) => html("li", {}, line))),
    ),
  ];
}

function nextStep({ shots, fit }: Topics["rig"], isSimulated: boolean): string {
  const wait = isSimulated ? "Skip ahead" : "Wait an hour or two";
  if (fit)
    return fit.isApplied ? "Applied. The firmware now uses the model." : "Now apply the fit.";
  if (shots.length === 0) return `Take ${ENOUGH_SHOTS} or more shots, spread over the day.`;
  if (shots.length >= ENOUGH_SHOTS) return `${shots.length} shots: enough to fit. More are better.`;
  return `${shots.length} of ${ENOUGH_SHOTS} shots. ${wait}, centre again and take another.`;
}

function crookedOffer(send: Send): HTMLElement {
  const offer = html(
    "div",
    { class: "offer" },
    html("span", {}, "Need an error to mend?"),
    button("Knock the base crooked", () => send("fault", { name: "crooked-base" })),
  );
  watch(["playback"], ({ playback }) => (offer.hidden = playback.faults.includes("crooked-base")));
  return offer;
}

function clearJogsOffer(send: Send): HTMLElement {
  const offer = html(
    "div",
    { class: "offer" },
    html("span", {}, "Done? The jogs stay until you clear them."),
    button("Clear the jogs", () => send("clear-jogs", {})),
  );
  watch(["status"], ({ status }) => (offer.hidden = !status.isJogged));
  return offer;
}

/** One for each step. Presses are carried out in order, and a refusal shows under its step. */
function senders(panel: HTMLElement): Send[] {
  let queue = Promise.resolve();
  let [pressed, droppedUpTo] = [0, 0];
  // A jog that still waits must not move the mount after Stop, or long after a lost link.
  const dropWaiting = (): void => void (droppedUpTo = pressed);
  document.addEventListener(STOP_EVENT, dropWaiting);
  return [0, 1, 2].map((stepIndex) => (name, body) => {
    const number = ++pressed;
    panel.ariaBusy = "true";
    return (queue = queue.then(async () => {
      if (number > droppedUpTo) {
        const lines = panel.querySelectorAll(".problem");
        for (const line of lines) setText(line, "");
        if (await act(name, body, lines[stepIndex])) dropWaiting();
      }
      panel.ariaBusy = `${number < pressed}`;
    }));
  });
}

/** Jog, shoot, fit, apply. A simulated machine adds help that no real one can give. */
export function rigPanel(isSimulated: boolean): HTMLElement {
  const panel = html("div", { class: "rig" });
  const [aim, shoot, finish] = senders(panel);
  const ifSimulated = (child: () => Child): Child => (isSimulated ? child() : "");

  const [table, summary] = [html("div", { class: "shots" }), html("div")];
  const hint = html("p", { class: "note", role: "status" });
  const clear = button("Clear", () => {
    if (isSimulated || confirm("Delete every shot from the device?")) void shoot("clear-shots", {});
  });
  const fit = button("Fit", () => finish("fit", {}));
  const apply = button("Apply", () => finish("apply", {}));
  const record = button("Record shot", () => shoot("shot", {}));
  const steps = [
    step(
      "Jog until it is centred",
      ifSimulated(spotFigure),
      jogPad(aim),
      ifSimulated(() => button("Centre it for me", () => aim("centre", {}), { class: "wide" })),
    ),
    step(
      "Record a shot",
      html(
        "div",
        { class: "row" },
        record,
        ifSimulated(() => button("Skip 2 h", () => shoot("skip", {}))),
        clear,
      ),
      hint,
      table,
    ),
    step(
      "Fit and apply",
      html("div", { class: "row" }, fit, apply),
      summary,
      clearJogsOffer(finish),
    ),
  ];

  watch(["machine", "rig"], (topics) => {
    const { rig } = topics;
    const due =
      rig.fit?.isApplied === false
        ? apply
        : rig.shots.length >= ENOUGH_SHOTS && !rig.fit
          ? fit
          : record;
    for (const each of [record, fit, apply]) each.classList.toggle("primary", each === due);
    fit.disabled = clear.disabled = rig.shots.length === 0;
    apply.disabled = rig.fit === null;
    setText(hint, nextStep(rig, isSimulated));
    table.replaceChildren(shotTable(topics));
    summary.replaceChildren(...(rig.fit ? fitSummary(rig.fit) : []));
  });
  panel.append(
    ifSimulated(() => crookedOffer(aim)),
    html("ol", {}, ...steps),
  );
  return panel;
}
