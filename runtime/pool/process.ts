import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { PoolError } from "./error.js";
import { type Frame, framePieces, frameSink } from "./frames.js";
import { complaintOf, type Launch } from "./launch.js";
import { CHANNEL, type Reply, type Request } from "./messages.js";

/** How long a process may take over C's exit handlers. */
const EXIT_GRACE = 2000;

/** Runs `then` once the event loop has read what is already in the pipes. */
const afterReading = (then: () => void): unknown => setImmediate(() => setImmediate(then));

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
  /** How many pieces of replies have come. */
  #heard = 0;
  #deliver: (reply: Frame<Reply> | string) => void = () => {};

  /** `environment` is the variables, as JSON. */
  constructor(
    private readonly launch: Launch,
    readonly environment: string,
  ) {
    this.#child = spawn(process.execPath, launch.args, {
      ...launch.options,
      stdio: ["ignore", "inherit", "inherit", "pipe"],
    });
    this.#greeting = this.#nextReply();
    this.ended = new Promise<string>((resolve) => {
      this.#child.on("error", (error) => resolve(error.message));
      this.#child.on("exit", (status, signal) => {
        this.usable = false;
        // Its last words may still be in the pipe.
        afterReading(() => resolve(signal ?? `exit status ${status}`));
      });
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
      this.#heard++;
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
    const cause =
      typeof greeting === "string" ? await this.#explain(greeting) : String(greeting.body.value);
    throw new PoolError("POOL_START_FAILED", `The pool could not start a process: ${cause}`);
  }

  async #explain(ending: string): Promise<string> {
    if (this.#child.pid === undefined || this.#child.killed) return ending;
    return `${ending}\n${await complaintOf(this.launch)}`.trim();
  }

  /** Sends a request and waits for the answer. The call may run for `timeout` milliseconds. */
  async ask(request: Frame<Request>, timeout: number): Promise<Frame<Reply>> {
    const pending = this.usable ? this.#nextReply() : this.ended;
    const heard = this.#heard;
    let timer: NodeJS.Timeout | undefined;
    let state = "asked" as "asked" | "expired" | "answered";
    // A busy parent is late to send and late to read. So the clock starts once the request has gone,
    // and stops a process only if no part of its answer is waiting.
    const expire = (): void => {
      if (state !== "asked" || this.#heard !== heard) return;
      state = "expired";
      this.kill();
      this.#deliver("a time-out");
    };
    const startClock = (): void => {
      if (state === "asked" && timeout !== Infinity)
        timer = setTimeout(() => afterReading(expire), timeout);
    };
    framePieces(request).forEach((piece, i, all) =>
      this.#pipe?.write(piece, i === all.length - 1 ? startClock : undefined),
    );
    const reply = await pending;
    clearTimeout(timer);
    const isLate = state === "expired" || (typeof reply !== "string" && reply.body.took > timeout);
    state = "answered";
    if (isLate) {
      const message = `${request.body.name} ran past its time limit of ${timeout} ms`;
      throw new PoolError("POOL_TIMEOUT", message);
    }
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
