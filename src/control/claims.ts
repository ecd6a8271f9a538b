import type { Clock } from "../clock/clock.js";
import type { EmergencyStop } from "./emergency-stop.js";
import type { Journal } from "./journal.js";
import type { Orders } from "./orders.js";
import type { Wind } from "./wind.js";

/** Everything that has a claim on the mount. It lasts from the start, whether or not that runs. */
export interface Claims {
  readonly clock: Clock;
  readonly journal: Journal;
  readonly orders: Orders;
  readonly stop: EmergencyStop;
  readonly wind: Wind;
}
