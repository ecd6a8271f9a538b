/** A refused setting. `path` is dotted, as in `mount.axis1.minDeg` or `aim.targetEnuM.0`. */
export class SettingError extends Error {
  override readonly name: string = "SettingError";
  readonly path: string;
  readonly problem: string;

  constructor(path: string, problem: string) {
    super(`${path === "" ? "the config" : path}: ${problem}`);
    this.path = path;
    this.problem = problem;
  }
}

/** A setting that is needed and absent. A first set-up may leave such gaps for a while. */
export class MissingSetting extends SettingError {
  constructor(path: string, advice: string) {
    super(path, `is missing. ${advice}`);
  }
}
