#!/usr/bin/env node
// It loads as little as it can, since the commands that read a file are loaded again in a child.
import { realpathSync, statSync } from "node:fs";
import { startPool } from "misr-bindgen/codegenv1";
import { entryUrl } from "../processes/entries.js";

/** A damaged file can crash a C library. The commands that read many files have children of their own. */
const READS_ONE_FILE = ["info", "read", "quicklook"];

const commands = (): Promise<typeof import("./child.js")> => import("./child.js");
const runCommand = async (args: readonly string[]): Promise<number> =>
  (await commands()).runHere(args);

/** The child has none of this process's inputs, so it gets the file behind `/dev/stdin`. */
function forChild(arg: string): string {
  const isInput = /^\/dev\/(stdin|fd\/\d+)$/.test(arg);
  return isInput && statSync(arg, { throwIfNoEntry: false })?.isFile() ? realpathSync(arg) : arg;
}

async function runApart(args: readonly string[]): Promise<number> {
  const pool = startPool(entryUrl("cli/child"), { size: 1 }, { runCommand });
  try {
    return await pool.runCommand(args.map(forChild));
  } catch (error) {
    return await (await commands()).reportFailure(args, error);
  } finally {
    await pool.dispose();
  }
}

const args = process.argv.slice(2);
const name = args.find((arg) => arg !== "--")?.toLowerCase() ?? "";
process.exit(await (READS_ONE_FILE.includes(name) ? runApart(args) : runCommand(args)));
