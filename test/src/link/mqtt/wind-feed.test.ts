import { expect, test } from "vitest";
import { rig, tracking, WIND } from "./rig.js";

const SHORT_DWELL = { safety: { wind: { dwellS: 5 } } };
const ANEMOMETER = { safety: { wind: { sensor: "anemometer", dwellS: 60 } } };

function follower(whenSilent) {
  const made = rig({ wind: { role: "follow", whenSilent } }, SHORT_DWELL);
  const feed = (words, times, retain = false) => {
    for (let i = 0; i < times; i++) {
      for (const word of words) made.broker.publish(WIND, word, retain);
      made.wait(10);
    }
    return made.machine.status.windStow;
  };
  made.wait(2);
  return { ...made, feed };
}

test("a sender says high within a second of its own alarm, unretained, then calm again", () => {
  const { machine, broker, wait, sent } = tracking({ wind: { role: "send" } }, ANEMOMETER);
  expect(sent(WIND)).toEqual(Array(40).fill("calm"));
  machine.inject({ kind: "wind", mps: 25, forS: 20 });
  for (let i = 0; i < 50 && !machine.status.windStow; i++) wait(0.1);
  wait(1);
  expect(sent(WIND).at(-1)).toBe("high");
  wait(100);
  expect(sent(WIND).at(-1)).toBe("calm");
  expect(broker.packets.some(({ topic, retain }) => topic === WIND && retain)).toBe(false);
});

test("a sender with no sensor says so, and never says calm", () => {
  const { sent, events } = tracking({ wind: { role: "send" } });
  expect(sent(WIND)).toEqual([]);
  expect(events.some(({ message }) => message.includes("safety.wind.sensor"))).toBe(true);
});

test("a follower stows while any sender says high, and never repeats the word", () => {
  const { feed, machine, sent } = follower("stow");
  expect(feed(["calm"], 40)).toBe(false);
  expect(feed(["high", "calm"], 20)).toBe(true);
  expect(machine.status).toMatchObject({ state: "stowed", reason: "high wind in the field" });
  expect(feed(["calm"], 3)).toBe(false);
  expect(sent(WIND)).toEqual([]);
});

test.each([
  ["stow", "calm", true],
  ["keep", "calm", false],
  ["keep", "high", true],
  ["ignore", "high", false],
])("with whenSilent %s, silence after %s leaves wind stow %s", (whenSilent, word, isStowed) => {
  const { feed, wait, last } = follower(whenSilent);
  feed([word], 1);
  expect(wait(105).status.windStow).toBe(word === "high");
  expect(wait(20).status.windStow).toBe(isStowed);
  expect(last("status").fault).toBe("the wind feed is silent");
});

test("neither a retained calm nor noise counts as a word", () => {
  expect(follower("stow").feed(["calm"], 13, true)).toBe(true);
  expect(follower("stow").feed(["Calm?", "0"], 13)).toBe(true);
});

test("a silent feed leaves a stopped mount where it is, and says that it is silent", () => {
  const { feed, wait, machine, last } = follower("stow");
  feed(["calm"], 40);
  machine.firmware.commands.run("stop");
  const { stepsMoved } = wait(2);
  expect(wait(600)).toMatchObject({ stepsMoved, status: { reasonCode: "stop-ordered" } });
  expect(last("status").fault).toBe("the wind feed is silent");
  machine.firmware.commands.run("resume");
  expect(wait(200).status).toMatchObject({ state: "stowed", reason: "the wind feed is silent" });
});

test("a sender whose anemometer is silent says unknown, which stows as a silent feed does", () => {
  const safety = { wind: { sensor: "anemometer", silentHours: 0.1 } };
  const { machine, wait, sent, last } = tracking({ wind: { role: "send" } }, { safety });
  machine.inject({ kind: "dead-anemometer" });
  wait(400);
  expect(sent(WIND).slice(-2)).toEqual(["unknown", "high"]);
  expect(last("status").fault).toBe("the anemometer is silent");
  const group = follower("ignore");
  expect(group.feed(["unknown", "high", "calm"], 40)).toBe(true);
  expect(group.machine.status.reasonCode).toBe("wind-feed-silent");
  group.feed(["unknown", "high", "high"], 1);
  expect(group.machine.status.reasonCode).toBe("field-wind");
});

test("after a restart a follower keeps the feed's alarm until it hears a word", () => {
  const { feed, wait, machine } = follower("keep");
  feed(["high"], 40);
  machine.inject({ kind: "power-cut", forS: 2 });
  expect(wait(900).status.windStow).toBe(true);
  expect(feed(["calm"], 2)).toBe(false);
});
