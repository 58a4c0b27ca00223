// How to start Node again so that it loads modules as this process does.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { childProgram } from "./program.js";

/** The options that decide how Node loads modules. Others, such as --inspect, would do harm. */
const LOADER_WITH_VALUE = /^(-r|-C|--(import|require|conditions|(experimental-)?loader))(=|$)/;
const LOADER_SWITCH = /^--(preserve-symlinks|experimental-(strip|transform)-types|no-warnings)$/;
const PRELOAD = /^(?:-r|--import|--require|--(?:experimental-)?loader)(?:=(.*))?$/s;
/** The most of a failed process's output that goes into an error, and the longest wait for it. */
const [MOST_TEXT, LONGEST_WAIT] = [4000, 10_000];

/** What `spawn` needs to start a pool's process. */
export interface Launch {
  readonly args: readonly string[];
  readonly options: { cwd: string | undefined; env: NodeJS.ProcessEnv; windowsHide: true };
}

function loaderOptions(): string[] {
  return process.execArgv.flatMap((option, index, all) => {
    if (LOADER_WITH_VALUE.test(option))
      return option.includes("=") ? option : [option, all[index + 1]];
    return LOADER_SWITCH.test(option) ? option : [];
  });
}

/** The modules that options preload by a relative path or a package's name. */
function preloads(options: readonly string[]): string[] {
  const named = options.flatMap((option, index) => {
    const match = PRELOAD.exec(option);
    return match ? (match[1] ?? options[index + 1] ?? []) : [];
  });
  return named.filter((name) => !/^(\w+:|[\\/])/.test(name));
}

function isFoundFrom(folder: string, name: string): boolean {
  try {
    return Boolean(createRequire(resolve(folder, "index.js")).resolve(name));
  } catch (error) {
    // A package that can only be imported is there all the same.
    return (error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND";
  }
}

/** Node resolves preloads from the folder that it started in, and keeps no record of that. */
function startingFolder(modules: readonly string[], likeliest?: string): string | undefined {
  if (modules.length === 0) return undefined;
  const folders = [likeliest, process.env.PWD, process.env.INIT_CWD];
  // The program may have changed folder before it imported a binding.
  for (let path = process.argv[1] ?? "."; dirname(path) !== path;)
    folders.push((path = dirname(path)));
  return folders.find(
    (folder) => folder && existsSync(folder) && modules.every((name) => isFoundFrom(folder, name)),
  );
}

/** How to start a process that serves the module at `url`. The program may have begun in `folder`. */
export function launchFor(url: string, env: NodeJS.ProcessEnv, folder?: string): Launch {
  const options = loaderOptions();
  const inherited = env.NODE_OPTIONS?.match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
  const modules = preloads([...inherited.map((word) => word.replaceAll('"', "")), ...options]);
  return {
    args: [...options, childProgram(url), url, `${process.pid}`],
    options: { cwd: startingFolder(modules, folder), env, windowsHide: true },
  };
}

/**
 * What a process that could not start has to say. A pool's processes write straight to the
 * program's stderr, so one more is started, to be listened to.
 */
export function complaintOf({ args, options }: Launch): Promise<string> {
  return new Promise((resolve) => {
    let text = "";
    const child = spawn(process.execPath, args, {
      ...options,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
    });
    const finish = (): void => {
      clearTimeout(timer);
      child.stderr?.destroy();
      resolve(text.trim().slice(-MOST_TEXT));
    };
    const timer = setTimeout(() => child.kill("SIGKILL") || finish(), LONGEST_WAIT);
    // If it starts after all, the closed pipe tells it to exit.
    child.stdio?.[3]?.destroy();
    child.stderr?.setEncoding("utf8").on("data", (more: string) => (text += more));
    child.on("error", finish).on("close", finish);
  });
}
