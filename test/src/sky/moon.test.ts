import { expect, test } from "vitest";
import { Moon } from "../../../src/sky/moon.js";

const SITE = { latitudeDeg: 37.1, longitudeDeg: -2.36 };

test("earlier calls never change an answer", () => {
  const used = new Moon(SITE);
  for (const hours of [500000, 500003, 499990, -7, 2, 700000, 500000]) {
    const unixMs = hours * 3600000;
    expect(used.directionAt(unixMs)).toEqual(new Moon(SITE).directionAt(unixMs));
  }
});

test("a time that is not finite gives NaN", () => {
  const moon = new Moon(SITE);
  expect(Number.isNaN(moon.directionAt(NaN).up)).toBe(true);
});

test("a bad site is refused by name", () => {
  expect(() => new Moon({ ...SITE, latitudeDeg: 91 })).toThrow("latitudeDeg");
});
