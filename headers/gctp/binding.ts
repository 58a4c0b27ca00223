import { defineBinding } from "../../generator/config/types.js";
import { docs } from "./docs.js";
import { guards } from "./guards.js";
import { functions, parameters } from "./rules.js";
import { messages } from "./statuses.js";

export default defineBinding({
  name: "gctp",
  title: "GCTP",
  install: "On Debian or Ubuntu, install it with `apt install libgctp-dev`.",
  header: "entry.h",
  pkgConfig: ["gctp"],
  only: ["**/proj.h", "**/cproj.h"],
  library: { names: ["gctp", "libgctp-2.0.0.so"] },
  helpers: "misr-bindgen/gctp/helpers",
  comments: false,
  status: { codes: ["OK", "IN_BREAK"], messages },
  parameters,
  guards,
  functions,
  docs,
});
