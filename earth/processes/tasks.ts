// What a child process can be asked. Tasks are synchronous, and take and give plain data.
import { ReaderError } from "../readers/errors.js";

/** The pool's processes call what they find here. An error of a class that is listed keeps it. */
export const api = { ReaderError };
