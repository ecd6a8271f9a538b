import { expect, test } from "vitest";
import { Random } from "../../../sim/plant/random.js";
import { stepCurve } from "../../../src/control/step-curve.js";

function curveOnAxis() {
  const axis = {
    travel: { min: -2e9, max: 2e9 },
    position: 0,
    stepsAt: (angle: number) => angle,
    moveToCount: (count: number) => (axis.position = count),
  };
  return { axis, curve: stepCurve(axis as any) };
}

test("every curve that loads is followed to within 1/50 of a step, however large", () => {
  const random = new Random(1);
  const { axis, curve } = curveOnAxis();
  let largest = 0;
  for (let i = 0; i < 5000; i++) {
    const size = 2 ** random.between(0, 19);
    const start = random.between(-(2 ** 30), 2 ** 30);
    const [linear, square] = [random.between(-size, size), random.between(-size, size)];
    axis.position = Math.round(start);
    if (!curve.load(start, linear, square, start, 0, 2 ** 24)) continue;
    largest = Math.max(largest, Math.abs(linear + square));
    const time = random.pick([2 ** 19 - 1, random.whole(0, 2 ** 19 - 1)]);
    const u = time / 2 ** 19;
    expect(curve.follow(time)).toBe(true);
    expect(Math.abs(axis.position - (start + linear * u + square * u * u))).toBeLessThan(0.52);
  }
  expect(largest).toBeGreaterThan(60000);
});

test("an axis that falls behind is sent no further", () => {
  const { axis, curve } = curveOnAxis();
  const sent: number[] = [];
  axis.moveToCount = (count) => sent.push(count);
  curve.load(0, 8, 0, 0, 0, 3);
  const answers = [1, 2, 3, 4].map((eighths) => curve.follow(eighths * 2 ** 16));
  expect(answers).toEqual([true, true, true, false]);
  expect(sent).toEqual([1, 2, 3]);
});
