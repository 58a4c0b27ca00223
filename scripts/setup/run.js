import { spawnSync } from "node:child_process";

/** A step failed, and has already printed its own details. */
export class SetupError extends Error {}

/** Runs a command in the foreground, and throws if it fails. */
export function run(command, args, options = {}) {
  const { error, status, signal } = spawnSync(command, args, { stdio: "inherit", ...options });
  if (status === 0) return;
  const cause = error?.message ?? (signal ? `ended by ${signal}` : `exit status ${status}`);
  throw new SetupError(`${[command, ...args].join(" ")}: ${cause}`);
}

/** Whether a command exists and succeeds. */
export const succeeds = (command, ...args) =>
  spawnSync(command, args, { stdio: "ignore" }).status === 0;
