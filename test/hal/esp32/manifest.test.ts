import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";

const root = fileURLToPath(new URL("../../../", import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const manifest = readJson("manifest.json");
const sdkconfigPath = join(root, manifest.build.SDKCONFIGPATH, "sdkconfig.defaults");
const sdkconfig = readFileSync(sdkconfigPath, "utf8").split(/\r?\n/);

const foldersWithCode = (top) =>
  readdirSync(join(root, top), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.(ts|c|h)$/.test(file) && !file.endsWith(".d.ts"))
    .map((file) => posix.join(top, dirname(file).replaceAll("\\", "/")));

describe("manifest.json", () => {
  // The SDK's `*` does not recurse, and it resolves `../x.js` against the importer's specifier.
  it("maps every firmware folder, and no other, to a specifier of the same name", () => {
    // Published Sun models and links stay out of the image until a config asks for them.
    const folders = ["src", "hal"]
      .flatMap(foldersWithCode)
      .filter((name) => !/\/(models|net|modbus|mqtt)$/.test(name));
    const expected = Object.fromEntries(folders.map((name) => [`${name}/*`, `./${name}/*`]));
    expect(manifest.modules).toEqual(expected);
  });

  it("preloads main, which reads the build date from the linker's clock", () => {
    expect(existsSync(join(root, `${manifest.creation.main}.ts`))).toBe(true);
    expect([manifest.preload].flat()).toContain(manifest.creation.main);
  });

  it("switches the task watchdog on, and makes it restart the chip", () => {
    for (const name of ["EN", "INIT", "PANIC"]) {
      expect(sdkconfig).toContain(`CONFIG_ESP_TASK_WDT_${name}=y`);
    }
  });

  it.each([0, 1])("lets a busy firmware starve the idle task of core %s", (core) => {
    expect(sdkconfig).toContain(`CONFIG_ESP_TASK_WDT_CHECK_IDLE_TASK_CPU${core}=n`);
  });

  it("keeps FreeRTOS in RAM, so that no step waits for flash", () => {
    expect(sdkconfig).toContain("CONFIG_FREERTOS_IN_IRAM=y");
  });

  // The C3 has one block for heap and stack, at 16 bytes a slot. Pasted settings need 84 KB of heap,
  // and the links 10 more. Once the radio is linked in, its largest piece of RAM may be 113 KB.
  it("gives the C3 enough heap, in a block that it can find", () => {
    const block = manifest.platforms["esp32/esp32c3"].creation.static;
    expect(block - 16 * manifest.creation.stack).toBeGreaterThanOrEqual(94 * 1024);
    expect(block).toBeLessThanOrEqual(108 * 1024);
  });

  it("defaults to a board that exists", () => {
    expect(readdirSync(join(root, "boards"))).toContain(manifest.build["SUNWARD_BOARD ?="]);
  });

  it.each(readdirSync(join(root, "boards")))("finds the pin map of %s", (name) => {
    const { modules } = readJson(`boards/${name}/manifest.json`);
    expect(existsSync(join(root, "boards", name, `${modules.board}.ts`))).toBe(true);
  });
});
