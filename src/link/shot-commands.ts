import { Refusal } from "../control/refusal.js";
import type { Shot } from "../store/shots.js";
import { type Commands, isoTime, refuseInSlew, type Reply } from "./command.js";

const CSV_HEADER = "id,time,source,axis1_deg,axis2_deg,spot_east_m,spot_north_m,spot_up_m";

function describe({ id, timeMs, source, axis1Deg, axis2Deg, spotEnuM }: Shot): Reply {
  return { id, time: isoTime(timeMs), source, axis1Deg, axis2Deg, spotEnuM };
}

function csvRow({ id, timeMs, source, axis1Deg, axis2Deg, spotEnuM }: Shot): string {
  return `${id},${isoTime(timeMs)},${source},${axis1Deg},${axis2Deg},${spotEnuM ?? ",,"}`;
}

export const SHOT_COMMANDS = Object.freeze<Commands>({
  shot: {
    usage: "[TARGET]",
    about: "Record that the face is on the Sun, or the beam on the target.",
    words: [0, 1],
    hasFreeText: true,
    run(device, [target]) {
      refuseInSlew(device);
      return describe(device.shoot(target));
    },
  },
  shots: {
    usage: "[list [ID] | export [ID] | clear]",
    about: "List the shots after ID, print them as CSV, or drop them all.",
    words: [0, 2],
    run({ shots }, [action = "list", after]) {
      if (action === "clear" && after === undefined) {
        shots.clear();
        return { lastId: shots.lastId };
      }
      if ((action !== "list" && action !== "export") || !/^\d{1,9}$/.test(after ?? "0")) {
        throw new Refusal("Usage: shots [list [ID] | export [ID] | clear]");
      }
      const page = shots.after(Number(after ?? 0));
      const endId = page[page.length - 1]?.id ?? Infinity;
      const next = endId < shots.lastId ? `shots ${action} ${endId}` : undefined;
      if (action === "list") return { shots: page.map(describe), lastId: shots.lastId, next };
      const header = after === undefined ? [CSV_HEADER] : [];
      return { text: [...header, ...page.map(csvRow)].join("\n"), next };
    },
  },
});
