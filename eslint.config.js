import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import { noPreloadedRegExp } from "./eslint.config.rules.js";

const packages = { regex: "^[^.]", message: "Firmware imports no Node, SDK or npm module." };
const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names})/`, message });
const restrict = (files, ...patterns) => ({
  files,
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});
const sdk = { regex: "/esp32/", message: "Only hal/esp32 touches the SDK." };
const desktop = folders("sim|tools|test", "Firmware does not import desktop code.");

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["test/**"],
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-non-null-assertion": "off",
    },
  },
  restrict(
    ["src/**"],
    packages,
    desktop,
    folders("boards", "Only main knows the board."),
    { regex: "/hal/(?!ports\\.js$)", message: "src/ sees hardware through hal/ports.ts alone." },
    { regex: "/hal/ports\\.js$", allowTypeImports: true, message: "Use `import type`." },
  ),
  restrict(["hal/**"], packages, desktop, sdk, folders("boards", "Only main knows the board.")),
  restrict(["hal/esp32/**"], desktop, {
    regex: "^(?!\\.|embedded:|mc/|board$|timer$|time$|net$)",
    message: "hal/esp32 imports firmware and SDK modules only.",
  }),
  restrict(["boards/**"], {
    regex: ".",
    allowTypeImports: true,
    message: "A board is data: it imports types only.",
  }),
  restrict(["sim/**"], folders("tools|test", "The simulator does not import the command line.")),
  restrict(
    ["sim/plant/**", "sim/judge.ts", "sim/axis-build.ts"],
    folders("src|tools|test", "The plant and the judges share no code with the firmware."),
  ),
  restrict(
    ["sim/campaign/**"],
    folders("src|tools|test", "The judges share no code with firmware."),
  ),
  restrict(["tools/**"], folders("test", "Tools do not import tests.")),
  {
    files: ["src/**", "hal/**", "boards/**"],
    plugins: { sunward: { rules: { "no-preloaded-regexp": noPreloadedRegExp } } },
    rules: {
      "no-restricted-globals": ["error", "process", "Buffer", "console", "setTimeout"],
      "sunward/no-preloaded-regexp": "error",
      "no-restricted-properties": [
        "error",
        {
          object: "JSON",
          property: "stringify",
          message: "On the chip it throws at an object in flash. Use jsonText.",
        },
      ],
    },
  },
  { files: ["src/store/json-text.ts"], rules: { "no-restricted-properties": "off" } },
);
