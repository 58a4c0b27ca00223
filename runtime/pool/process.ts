import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { PoolError } from "./error.js";
import { type Frame, framePieces, frameSink } from "./frames.js";
import { CHANNEL, type Reply, type Request } from "./messages.js";
import { childProgram } from "./program.js";

/** The options that decide how Node loads modules. Others, such as --inspect, would do harm. */
const LOADER_WITH_VALUE = /^(-r|-C|--(import|require|conditions|(experimental-)?loader))(=|$)/;
const LOADER_SWITCH = /^--(preserve-symlinks|experimental-(strip|transform)-types|no-warnings)$/;
/** How long a process may take over C's exit handlers. */
const EXIT_GRACE = 2000;

function loaderOptions(): string[] {
  return process.execArgv.flatMap((option, index, all) => {
    if (LOADER_WITH_VALUE.test(option))
      return option.includes("=") ? option : [option, all[index + 1]];
    return LOADER_SWITCH.test(option) ? option : [];
  });
}

/** One child process, which answers one request at a time. */
export class PoolProcess {
  /** Resolves when the process is gone, with how it ended. */
  readonly ended: Promise<string>;
  /** False once it has ended or been told to. */
  usable = true;
  readonly #child: ChildProcess;
  /** Absent when Node ran out of file descriptors. */
  readonly #pipe: Socket | undefined;
  readonly #greeting: Promise<Frame<Reply> | string>;
  #deliver: (reply: Frame<Reply> | string) => void = () => {};

  /** `environment` is the variables, as JSON. */
  constructor(
    url: string,
    readonly environment: string,
  ) {
    const program = childProgram(url);
    this.#child = spawn(process.execPath, [...loaderOptions(), program, url, `${process.pid}`], {
      env: JSON.parse(environment) as NodeJS.ProcessEnv,
      stdio: ["ignore", "inherit", "inherit", "pipe"],
      windowsHide: true,
    });
    this.#greeting = this.#nextReply();
    this.ended = new Promise<string>((resolve) => {
      this.#child.on("error", (error) => resolve(error.message));
      this.#child.on("exit", (status, signal) => resolve(signal ?? `exit status ${status}`));
    }).then((how) => {
      this.usable = false;
      this.#pipe?.destroy();
      this.#deliver(how);
      return how;
    });

    const sink = frameSink<Reply>((reply) => this.#deliver(reply));
    this.#pipe = this.#child.stdio?.[CHANNEL] as Socket | undefined;
    // A broken pipe means that the process has ended, which `ended` reports.
    this.#pipe?.on("error", () => {});
    this.#pipe?.on("data", (chunk: Buffer) => {
      try {
        sink(chunk);
      } catch (error) {
        this.#deliver(`an unreadable reply: ${String(error)}`);
        this.kill();
      }
    });
  }

  /** Waits until the process has imported the binding. */
  async ready(): Promise<void> {
    const greeting = await this.#greeting;
    if (typeof greeting !== "string" && !greeting.body.threw) return;
    const cause = typeof greeting === "string" ? greeting : String(greeting.body.value);
    throw new PoolError("POOL_START_FAILED", `The pool could not start a process: ${cause}`);
  }

  /** Sends a request and waits for the answer. */
  async ask(request: Frame<Request>): Promise<Frame<Reply>> {
    const pending = this.usable ? this.#nextReply() : this.ended;
    for (const piece of framePieces(request)) this.#pipe?.write(piece);
    const reply = await pending;
    if (typeof reply !== "string") return reply;
    const advice = "Its input may be damaged. Other calls are not affected.";
    throw new PoolError(
      "POOL_CRASH",
      `${request.body.name} ended its process (${reply}). ${advice}`,
    );
  }

  /** Whether the process keeps its parent's event loop running. */
  keepParentAlive(keep: boolean): void {
    for (const handle of [this.#child, this.#pipe]) handle?.[keep ? "ref" : "unref"]();
  }

  /** Lets an idle process exit by itself, so that C flushes what it has printed. */
  stop(): void {
    this.usable = false;
    this.#pipe?.destroy();
    const timer = setTimeout(() => this.kill(), EXIT_GRACE).unref();
    void this.ended.then(() => clearTimeout(timer));
  }

  /** Ends the process, whatever it is doing. */
  kill(): void {
    this.usable = false;
    if (this.#child.pid !== undefined) this.#child.kill("SIGKILL");
  }

  #nextReply(): Promise<Frame<Reply> | string> {
    return new Promise((resolve) => (this.#deliver = resolve));
  }
}
