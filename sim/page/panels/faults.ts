import { button, html, problemLine, setText } from "../dom.js";
import { act, watch } from "../link.js";
import type { FaultName, WorldView } from "../protocol.js";

const FAULTS: readonly (readonly [FaultName, string, string])[] = [
  ["gust", "Gust", ""],
  ["power-cut", "Power cut", "Dark for 5 min. Then it must find out where it is."],
  ["gps-loss", "GPS loss", "No fix for 1 h. The RTC carries the time."],
  ["jam", "Jam", "Axis 1 sticks for 5 min. The error stays until Home."],
  ["crooked-base", "Crooked base", "The post leans by 1°. Mend it under Calibrate."],
  ["crash", "Crash", "The firmware throws, and the processor restarts."],
];

const WIND_NOTES: Readonly<Record<WorldView["windSensor"], string>> = {
  own: "",
  lent: "The config names no wind sensor, so the simulator lends it an anemometer. A real machine without one would not stow.",
  none: "This machine has no wind sensor, so the firmware cannot feel a gust and will not stow.",
};

export function faultsPanel(): HTMLElement {
  const problem = problemLine();
  const windNote = html("p", { class: "note" });
  const rows = FAULTS.map(([name, label, about]) => {
    const attributes = { "aria-describedby": `about-${name}` };
    const press = button(label, () => act("fault", { name }, problem), attributes);
    const note = html("span", { id: `about-${name}` }, about);
    watch(["playback"], ({ playback }) => {
      press.ariaPressed = `${playback.faults.includes(name)}`;
    });
    return html("li", {}, press, note);
  });
  watch(["world"], ({ world }) => {
    setText(rows[0].children[1], `${world.gustMps} m/s for 3 min. It stows until all is calm.`);
    setText(windNote, WIND_NOTES[world.windSensor]);
  });
  return html("div", {}, html("ul", { class: "faults" }, ...rows), problem, windNote);
}
