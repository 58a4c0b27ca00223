#!/usr/bin/env node
// What the command starts with. The build makes it dist/generator/cli/main.js.
import { fileURLToPath } from "node:url";
import { requireCompiled } from "./compiled.js";

requireCompiled(fileURLToPath(new URL("../command/main.cjs", import.meta.url)));
