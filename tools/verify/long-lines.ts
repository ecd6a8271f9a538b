import { Refusal } from "../../src/control/refusal.js";
import { MAX_LINE_BYTES } from "../../src/link/line-editor.js";
import { CheckFailed, counted, judged, type Finding } from "./finding.js";
import { expectMarker, longWrite } from "./marker.js";
import type { TestLink } from "./test-link.js";

/** The first two lie on either side of the UART's own 128 bytes. */
const LINE_BYTES = [120, 136, 512, 1024, MAX_LINE_BYTES];

async function checkRequest(link: TestLink, bytes: number): Promise<void> {
  const what = `a request of ${counted(bytes)} bytes`;
  const { line, marker } = longWrite(bytes, (each) => link.console.requestBytes(each));
  const reply = await link.send(line);
  if (reply instanceof Refusal) throw new CheckFailed(`${what} was refused: ${reply.message}`);
  await expectMarker(link, marker, `${what} did not read back as it was sent`);
}

/** A person's line is echoed, so the console sends while it receives. */
async function checkPasted(link: TestLink, bytes: number): Promise<void> {
  const what = `a pasted line of ${counted(bytes)} bytes`;
  const { line, marker } = longWrite(bytes, (each) => each.length);
  const reply = await link.console.paste(line, /^(stored|Refused):/);
  if (!reply?.startsWith("stored")) throw new CheckFailed(`${what} got ${reply ?? "no reply"}`);
  await expectMarker(link, marker, `${what} did not read back as it was sent`);
}

export async function checkLongLines(link: TestLink): Promise<Finding> {
  for (const bytes of LINE_BYTES) {
    await checkRequest(link, bytes);
    await checkPasted(link, bytes);
  }
  const tooLong = "status".padEnd(MAX_LINE_BYTES + 1);
  if (!((await link.send(tooLong)) instanceof Refusal)) {
    throw new CheckFailed("a line over the limit was obeyed");
  }
  await link.ask("status");
  const figures = { lines: 2 * LINE_BYTES.length, longestBytes: MAX_LINE_BYTES };
  const detail = `${figures.lines} lines of up to ${counted(MAX_LINE_BYTES)} bytes arrived whole; a longer one was refused`;
  return judged(true, detail, figures);
}
