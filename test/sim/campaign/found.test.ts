import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { verdictOn } from "../../../sim/campaign/trial.js";

const FOLDER = "test/sim/campaign/found";

// Rare trials that once broke an invariant. They are files, since seeds shift as stories change.
test.each(readdirSync(FOLDER))("%s breaks no invariant", (name) => {
  const trial = JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"));
  expect(verdictOn(trial).violations).toEqual([]);
});
