import type { RigView } from "../../sim/page/protocol.js";
import { group, number } from "../../src/settings/field.js";
import { readField } from "../../src/settings/read-field.js";
import type { Fit } from "../calibrate/calibrate.js";
import { InputError } from "../cli/input-error.js";
import type { RigSession } from "../rig/session.js";

const JOG = group("", { axis1Deg: number("", -10, 10), axis2Deg: number("", -10, 10) });

/** The rig panel's side of a session, on a simulated machine or a real one. */
export class RigDesk {
  readonly session: RigSession;
  #last: { readonly fit: Fit; readonly shots: RigSession["shots"]; isApplied: boolean } | undefined;

  constructor(session: RigSession) {
    this.session = session;
  }

  get view(): RigView {
    const last = this.#current;
    return {
      shots: this.session.shots.map(({ number, unixMs, axis1Deg, axis2Deg }) => ({
        id: number,
        timeMs: unixMs ?? null,
        axis1Deg,
        axis2Deg,
      })),
      fit: last
        ? {
            rmsBeforeMrad: last.fit.rmsBeforeMrad,
            rmsFitMrad: last.fit.rmsFitMrad,
            rmsHeldOutMrad: last.fit.rmsHeldOutMrad,
            rejectedIds: last.fit.rejectedRows,
            terms: last.fit.terms,
            advice: last.fit.advice,
            isApplied: last.isApplied,
          }
        : null,
    };
  }

  jog(body: unknown): Promise<void> {
    const { axis1Deg, axis2Deg } = readField(JOG, body, "");
    return this.session.jog(axis1Deg, axis2Deg);
  }

  clearJogs(): Promise<void> {
    return this.session.clearJogs();
  }

  async fit(): Promise<void> {
    const fit = await this.session.fit();
    this.#last = { fit, shots: this.session.shots, isApplied: false };
  }

  /** Stores the fit that is on show, and returns its calibration. */
  async apply(): Promise<object> {
    const last = this.#current;
    if (last === undefined) throw new InputError("there is no fit of these shots. Fit first.");
    const calibration = await this.session.upload(last.fit.calibration);
    last.isApplied = true;
    return calibration;
  }

  /** A fit lapses when the shots change. */
  get #current(): { readonly fit: Fit; isApplied: boolean } | undefined {
    return this.#last?.shots === this.session.shots ? this.#last : undefined;
  }
}
