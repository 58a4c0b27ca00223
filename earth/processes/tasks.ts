// What a child process can be asked. Tasks are synchronous, and take and give plain data.
import { resample } from "../export/resample.js";
import { sampleFile } from "../export/sample-file.js";
import { survey } from "../export/source.js";
import { ReaderError } from "../readers/errors.js";
import { askReader } from "./reader-task.js";
import { watched } from "./watchdog.js";

/** The pool's processes call what they find here. An error of a class that is listed keeps it. */
export const api = {
  ReaderError,
  askReader: watched(askReader),
  resample: watched(resample),
  sampleFile: watched(sampleFile),
  survey: watched(survey),
};
