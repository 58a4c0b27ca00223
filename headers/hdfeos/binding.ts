import { defineBinding } from "../../generator/config/types.js";
import { hdfIncludeDirs, toolkitLibrary } from "../misr/location.js";
import { docs } from "./docs.js";
import { rename } from "./naming.js";
import { functions, guards, handles, parameters } from "./rules.js";
import { borrow, exclude } from "./selection.js";

export default defineBinding({
  name: "hdfeos",
  title: "HDF-EOS2",
  install: "On Debian or Ubuntu, install it with `apt install libhdfeos-dev libgctp-dev`.",
  header: "entry.h",
  lateIncludeDirs: hdfIncludeDirs,
  only: ["**/HdfEosDef.h", "**/hntdefs.h"],
  exclude,
  // Looked up through HDF-EOS, so they come from whichever build of HDF4 it was linked to.
  borrow,
  library: {
    names: ["hdfeos", "libhdfeos.so.0"],
    // Debian 13's build calls GCTP, but is not linked with it.
    loadFirst: [{ names: ["gctp", "libgctp-2.0.0.so"], env: "GCTP_LIBRARY" }],
    fallback: [toolkitLibrary],
  },
  helpers: "misr-bindgen/hdfeos/helpers",
  naming: { rename },
  status: { messages: { "-1": "there is no such object or part, or the file is damaged" } },
  parameters,
  guards,
  functions,
  handles,
  docs,
  comments: false,
});
