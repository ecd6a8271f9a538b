import { Refusal } from "../../control/refusal.js";
import { type CommandTable, nameIn } from "../commands.js";
import { commandOf, NO_ID, readRequest, refusalJson, resultJson } from "../request.js";
import { utf8Text } from "../utf8-text.js";

const MAX_A_SECOND = 10;
const MAX_ID_LENGTH = 64;

/** Takes requests from the network, one at a time, to the part of the table that is safe there. */
export class OrderDesk {
  /** The request that waits for `answer`. */
  request: Uint8Array | undefined;
  /** Requests left in this second. */
  #allowance = MAX_A_SECOND;
  readonly #commands: CommandTable;
  readonly #allowsOrders: boolean;

  constructor(commands: CommandTable, allowsOrders: boolean) {
    this.#commands = commands;
    this.#allowsOrders = allowsOrders;
  }

  tick(): void {
    this.#allowance = MAX_A_SECOND;
  }

  /** Drops it if another waits, or too many have come. */
  take(payload: Uint8Array): void {
    if (this.request || this.#allowance === 0) return;
    this.#allowance--;
    this.request = payload.slice();
  }

  /** Runs the request, and returns the reply as JSON. */
  answer(request: Uint8Array): string {
    let id = NO_ID;
    this.request = undefined;
    try {
      let line = utf8Text(request)?.trim();
      if (line === undefined) throw new Refusal("A request must be text, in UTF-8.");
      if (line.startsWith("{")) {
        const parsed = readRequest(line);
        id = checkedId(parsed.id);
        line = commandOf(parsed);
      }
      this.#check(nameIn(line));
      return resultJson(id, this.#commands.run(line, "link"));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return refusalJson(id, error.message);
    }
  }

  /** No refusal repeats a line that is not an order: it may be a `set` with a password. */
  #check(name: string): void {
    if (name === "status") return;
    if (name !== "track" && name !== "stow" && name !== "move") {
      throw new Refusal("Only status, track, stow and move are taken over MQTT.");
    }
    if (!this.#allowsOrders) throw new Refusal("links.mqtt.allowOrders is false.");
  }
}

/** `id` is valid JSON. */
function checkedId(id: string): string {
  const isNested = id.startsWith("{") || id.startsWith("[");
  if (!isNested && `${JSON.parse(id)}`.length <= MAX_ID_LENGTH) return id;
  throw new Refusal(`The id must be a number, or text of up to ${MAX_ID_LENGTH} characters.`);
}
