import { availableParallelism } from "node:os";
import type { Frame } from "./frames.js";
import { launchFor } from "./launch.js";
import type { Reply, Request } from "./messages.js";
import { PoolProcess } from "./process.js";
import type { PoolSignal } from "./types.js";

/** A pool that nobody disposed of gives its processes back after this many milliseconds. */
const IDLE_LIMIT = 30_000;

/** A call, as it stood when it was made. */
export interface Call {
  readonly request: Frame<Request>;
  /** The caller's environment variables, as JSON. */
  readonly environment: string;
  readonly timeout: number;
  readonly signals: readonly PoolSignal[];
}

interface Job extends Call {
  resolve(reply: Frame<Reply>): void;
  reject(reason: unknown): void;
  process?: PoolProcess;
}

/** Hands calls to processes in order, starting and replacing processes as needed. */
export class Scheduler {
  readonly #url: string;
  readonly #size: number;
  readonly #waiting = new Set<Job>();
  readonly #running = new Set<Job>();
  readonly #processes = new Set<PoolProcess>();
  readonly #idle = new Map<PoolProcess, NodeJS.Timeout>();
  /** One listener a signal, since Node warns of a leak at the eleventh. */
  readonly #watched = new Map<PoolSignal, { jobs: Set<Job>; listener: () => void }>();

  /** `folder` is where the program probably started. */
  constructor(
    url: string,
    private readonly folder: string | undefined,
    size = Math.min(availableParallelism(), 4),
  ) {
    this.#url = url;
    this.#size = size;
  }

  /** Runs the call when a process is free. */
  submit(call: Call): Promise<Frame<Reply>> {
    const aborted = call.signals.find((signal) => signal.aborted);
    if (aborted) return Promise.reject(aborted.reason);
    let job: Job;
    return new Promise<Frame<Reply>>((resolve, reject) => {
      job = { ...call, resolve, reject };
      for (const signal of call.signals) this.#watch(signal, job);
      this.#waiting.add(job);
      this.#dispatch();
    }).finally(() => call.signals.forEach((signal) => this.#unwatch(signal, job)));
  }

  /** Ends the processes. Every call must have settled. */
  async close(): Promise<void> {
    for (const process of this.#processes) {
      process.keepParentAlive(true);
      this.#retire(process);
    }
    await Promise.all([...this.#processes].map((process) => process.ended));
  }

  #dispatch(): void {
    for (const job of this.#waiting) {
      if (this.#running.size >= this.#size) return;
      this.#waiting.delete(job);
      this.#running.add(job);
      void this.#run(job)
        .then(job.resolve, job.reject)
        .then(() => {
          this.#running.delete(job);
          this.#dispatch();
        });
    }
  }

  async #run(job: Job): Promise<Frame<Reply>> {
    const process = (job.process = this.#take(job.environment));
    try {
      await process.ready();
      const reply = await process.ask(job.request, job.timeout);
      if (reply.body.spent) this.#retire(process);
      else this.#rest(process);
      return reply;
    } catch (error) {
      process.kill();
      throw error;
    } finally {
      job.process = undefined;
    }
  }

  /** Libraries read their variables as they load, so a new environment needs a new process. */
  #take(environment: string): PoolProcess {
    for (const [process, timer] of this.#idle) {
      if (process.usable && process.environment === environment) {
        clearTimeout(timer);
        this.#idle.delete(process);
        process.keepParentAlive(true);
        return process;
      }
      this.#retire(process);
    }
    const launch = launchFor(this.#url, JSON.parse(environment) as NodeJS.ProcessEnv, this.folder);
    const process = new PoolProcess(launch, environment);
    this.#processes.add(process);
    void process.ended.then(() => this.#processes.delete(process));
    return process;
  }

  #rest(process: PoolProcess): void {
    if (!process.usable) return;
    process.keepParentAlive(false);
    this.#idle.set(process, setTimeout(() => this.#retire(process), IDLE_LIMIT).unref());
  }

  #retire(process: PoolProcess): void {
    clearTimeout(this.#idle.get(process));
    this.#idle.delete(process);
    process.stop();
  }

  #cancel(job: Job, reason: unknown): void {
    job.reject(reason);
    this.#waiting.delete(job);
    job.process?.kill();
  }

  #watch(signal: PoolSignal, job: Job): void {
    if (!this.#watched.has(signal)) {
      const jobs = new Set<Job>();
      const listener = (): void => jobs.forEach((each) => this.#cancel(each, signal.reason));
      signal.addEventListener("abort", listener);
      this.#watched.set(signal, { jobs, listener });
    }
    this.#watched.get(signal)?.jobs.add(job);
  }

  #unwatch(signal: PoolSignal, job: Job): void {
    const watched = this.#watched.get(signal);
    if (!watched?.jobs.delete(job) || watched.jobs.size > 0) return;
    signal.removeEventListener("abort", watched.listener);
    this.#watched.delete(signal);
  }
}
