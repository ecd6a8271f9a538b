import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { CHIPS } from "../boards/chips.js";
import { printWarnings, type Terminal } from "../cli/terminal.js";
import { compileOnce } from "./compile-once.js";
import type { Plan } from "./plan.js";
import { hideSecrets } from "./secrets.js";
import { measure, type Sizes } from "./sizes.js";
import { Stage } from "./stage.js";
import { findTypeScript, sdkRoot, toolPath } from "./toolchain.js";

/** A tool failed, though the user's input was good. Its own words have been printed. */
class BuildFailure extends Error {}

/** The makefile names each file as it goes, and asks git for a version that it can do without. */
const ROUTINE = /^(# (xsc|tsc|xsl|xsid|cc) \S+$|### \d+ instances|fatal: not a git repository)/;
/** The compiler says this of the SDK's own listener, in any project that has one. */
const SDK_REMARK =
  /\/modules\/io\/socket\/lwip\/listener\.js:\d+: warning: cannot optimize native!$/;
const APP_IMAGE = "xs_esp32.bin";

/** One build, by the user's mcconfig. Its steps run in the order in which they stand here. */
class SdkBuild {
  readonly stage: Stage;
  readonly #plan: Plan;
  readonly #terminal: Terminal;
  readonly #platform: string;

  constructor(plan: Plan, terminal: Terminal) {
    this.#plan = plan;
    this.#terminal = terminal;
    this.#platform = CHIPS[plan.board.chip].platform;
    this.stage = new Stage(plan);
  }

  /** Where mcconfig keeps working files, or results. */
  folder(kind: "tmp" | "bin"): string {
    return join(this.stage.folder, "out", kind, this.#platform, "release/sunward");
  }

  /** Writes the makefile, and type-checks and compiles the TypeScript. */
  async compile(): Promise<void> {
    await this.#mcconfig("mcconfig", []);
    const tsc = findTypeScript()?.tsc ?? "tsc";
    await compileOnce(this.folder("tmp"), (project) =>
      this.#run("the type check", process.execPath, [tsc, "-p", project]),
    );
  }

  /** Compiles to byte code, preloads and links: all that needs no ESP-IDF. */
  async link(): Promise<{ sizes: Sizes; warnings: string[] }> {
    const work = this.folder("tmp");
    const withoutIdf = ["IDF_PATH=.", "IDF_VERSION=v6.0", "SDKCONFIG_H="];
    const args = ["-f", join(work, "makefile"), ...withoutIdf, join(work, "mc.xs.c")];
    const lines = await this.#run("the link", "make", args);
    return { sizes: measure(work), warnings: lines.filter((line) => /warning/i.test(line)) };
  }

  /** Returns the path of the application's image. The SDK writes `port` into its own config. */
  async makeImage(port?: string): Promise<string> {
    await this.#mcconfig("the ESP-IDF build", ["-m", "-t", "build"], { UPLOAD_PORT: port });
    const image = join(this.folder("bin"), APP_IMAGE);
    // The makefile ignores a failure of ESP-IDF's own build.
    if (!existsSync(image)) throw new BuildFailure("the ESP-IDF build made no image");
    return image;
  }

  /** Writes the boot loader, partition table and application, and erases nothing else. */
  async deploy(port: string): Promise<void> {
    const step = "flashing (close other programs on the port, or hold BOOT while it connects)";
    await this.#mcconfig(step, ["-m", "-t", "deploy"], { UPLOAD_PORT: port });
  }

  #mcconfig(step: string, args: string[], more?: NodeJS.ProcessEnv): Promise<string[]> {
    const { manifest, folder } = this.stage;
    const common = [manifest, "-p", this.#platform, "-o", join(folder, "out")];
    return this.#run(step, "mcconfig", [...common, ...args], more);
  }

  /** Passes the program's output on to standard error, and returns it. */
  async #run(step: string, program: string, args: string[], more = {}): Promise<string[]> {
    const { folder, boardFolder } = this.stage;
    const env = {
      ...process.env,
      PATH: [join(folder, "bin"), toolPath()].join(delimiter),
      MODDABLE: sdkRoot(),
      SUNWARD_BOARD: boardFolder,
      UPLOAD_PORT: undefined,
      ...more,
    };
    const child = spawn(program, args, { cwd: folder, env, stdio: ["ignore", "pipe", "pipe"] });
    const lines: string[] = [];
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        if (ROUTINE.test(line) || SDK_REMARK.test(line)) return;
        const shown = hideSecrets(line, this.#plan.secrets);
        lines.push(shown);
        this.#terminal.stderr.write(`${shown}\n`);
      });
    }
    const [code] = await once(child, "close").catch((error: Error) => {
      throw new BuildFailure(`${program} did not start (${error.message})`);
    });
    if (code !== 0) throw new BuildFailure(`${step} failed`);
    return lines;
  }
}

/** Runs `work` on a compiled build. A tool's failure becomes a message and exit code 1. */
export async function withBuild(
  plan: Plan,
  terminal: Terminal,
  work: (build: SdkBuild) => Promise<void>,
): Promise<void> {
  printWarnings(terminal, plan.warnings);
  const build = new SdkBuild(plan, terminal);
  try {
    await build.compile();
    await work(build);
  } catch (error) {
    if (!(error instanceof BuildFailure)) throw error;
    terminal.stderr.write(`error: ${error.message}. \`sunward doctor\` checks the tools.\n`);
    terminal.exitCode = 1;
  } finally {
    build.stage.remove();
  }
}
