import { decimal } from "./random-aim.js";
import type { Script } from "./script.js";

/** From docs/modbus.md. */
const [ANGLES, CONTROL, STOW, TARGET] = [40114, 40118, 40122, 40123];

function moveLine({ random, design }: Script): string {
  // Now and then beyond the travel, to be refused.
  const angles = design.axes.map(({ minDeg, maxDeg }) => decimal(random, minDeg - 3, maxDeg + 3));
  return `move ${angles.join(" ")}`;
}

function trackLine({ random, design }: Script): string {
  const names = design.aim.targets.map(({ name }) => `track ${name}`);
  return random.pick(["track", "track", "track", "track nowhere", ...names]);
}

function typeOrder(script: Script): void {
  const { random, design, startMs, nowS } = script;
  const line = random.pick([
    () => "stop",
    () => "stop",
    () => "resume",
    () => "stow",
    () => "home",
    () => "restart",
    () => "status",
    () => "selftest",
    () => `selftest ${random.whole(1, 2)}`,
    () => trackLine(script),
    () => trackLine(script),
    () => moveLine(script),
    () => moveLine(script),
    () => `jog ${design.axes.map(() => decimal(random, -2, 2)).join(" ")}`,
    () => `jog ${decimal(random, -2, 2)}`,
    () => `set site.temperatureC ${random.whole(5, 15)}`,
    () => `time ${new Date(startMs + Math.round(1000 * nowS)).toISOString()}`,
  ]);
  script.type(line());
}

function publishOrder(script: Script): void {
  const lines = ["stow", "stow", "stop", "resume", "home", trackLine(script), trackLine(script)];
  script.add({ kind: "mqtt", line: script.random.pick([...lines, moveLine(script)]) });
}

function writeOrder(script: Script): void {
  const { random } = script;
  const wordsOf = (deg: number): number[] => [((1000 * deg) >> 16) & 65535, (1000 * deg) & 65535];
  const face = [...wordsOf(random.whole(10, 80)), ...wordsOf(random.whole(0, 359))];
  const [register, ...values] = random.pick([
    [STOW, 1],
    [STOW, 0],
    [CONTROL, 0],
    [CONTROL, 0],
    [CONTROL, 1],
    [CONTROL, 2],
    [ANGLES, ...face, 1],
    [TARGET, random.whole(0, 2)],
  ]);
  script.add({ kind: "modbus", register, values });
}

/** An order of any kind, from the console or from any link that the machine has. */
export function addOrder(script: Script): void {
  const { mqtt, modbus } = script.design.links;
  const links = [...(mqtt ? [publishOrder] : []), ...(modbus ? [writeOrder] : [])];
  script.random.pick([typeOrder, ...links])(script);
}
