import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(globalIgnores(["**/target/", "dist/"]), {
  files: ["**/*.ts"],
  extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
  languageOptions: {
    parserOptions: { project: ["tsconfig.json", "tsconfig.tools.json"], tsconfigRootDir: process.cwd() },
  },
  rules: { eqeqeq: ["error", "smart"] },
});
