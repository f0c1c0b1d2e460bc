import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// Each part may import only the parts before it.
const LAYERS = [
  "src/errors",
  "src/values",
  "src/bytecode",
  "src/host",
  "src/workbook",
  "src/compiler",
  "src/store",
  "src/vm",
  "src/session",
  "src/debugger",
  "src/query",
  "src/m",
  "src/builtins",
  "src/dialects",
  "src/transfer",
  "tcl",
  "sed",
  "src/login",
  "src/api",
  "src/server",
  "src/publish",
  "src/tooling",
  "src/cli",
];

function importsPointDown(layer, position) {
  const later = LAYERS.slice(position + 1);
  // The store and the VM know no QMBasic syntax.
  const barred = layer === "src/store" || layer === "src/vm" ? [...later, "src/compiler"] : later;
  const names = barred.map((folder) => folder.replace("src/", "")).join("|");
  // Only a path that climbs out of the part can name another one.
  return [0, 1, 2, 3, 4].map((depth) => {
    const regex = `^(\\.\\./){${depth + 1},}(src/)?(${names})(/|$)`;
    const message = `${layer} may not import this: imports point toward src/errors.`;
    return {
      files: [`${layer}/${"*/".repeat(depth)}*.ts`],
      rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
    };
  });
}

export default tseslint.config(
  {
    ignores: [
      "**/dist",
      "coverage",
      "src/compiler/generated",
      "src/m/syntax/generated",
      "src/dialects/syntax/generated",
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      // Marks and terminal codes are control characters.
      "no-control-regex": "off",
      // require() is how a library is loaded lazily in synchronous code.
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["test/**"], languageOptions: { globals: globals.jest } },
  LAYERS.slice(0, -1).flatMap(importsPointDown),
);
