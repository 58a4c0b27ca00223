import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, Option } from "commander";
import { builtInNames } from "../config/load.js";
import { InputError } from "../errors.js";
import { packageRoot } from "../package-root.js";
import { warn, withHeaderOptions, withTargetOptions } from "./common.js";

const TARGET = `a built-in binding (${builtInNames().join(", ")}), a config file, or a header, by its path or as it is included`;

const EXAMPLES = `
Examples:
  misr-bindgen generate buoy.h --lib buoy --out src/buoy  TypeScript for your project
  misr-bindgen package buoy.h --lib buoy --out buoy       a package of its own
  misr-bindgen generate curl/curl.h --pkg-config libcurl  an installed library
  misr-bindgen init buoy.h --lib buoy --out buoy.ts       a config to start from
  misr-bindgen audit buoy.h --out src/buoy                has the header changed since?
  misr-bindgen diff old/buoy.h new/buoy.h                 would an upgrade break it?`;

const ENVIRONMENT = `
Environment:
  CC                    the C compiler; by default, cc
  MISR_BINDGEN_DEBUG=1  adds the stack to an internal error
  doctor names the variables that say where each library is.`;

/** A command's code is loaded only when it runs, and what it returns is the exit code. */
function lazily<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<number>>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load())(...args);
  };
}

const program = new Command("misr-bindgen")
  .description("Generates TypeScript bindings from C headers, and audits them for ABI drift.")
  .version(JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version)
  .addHelpText("after", `${EXAMPLES}\n${ENVIRONMENT}`)
  .addHelpText(
    "afterAll",
    "\nExit codes: 0 fine; 1 a finding (drift, stale output, failed proof); 2 could not do the job.",
  )
  .showHelpAfterError("(add --help for usage)")
  .exitOverride();

withTargetOptions(program.command("generate"))
  .description("write TypeScript bindings and the ABI snapshot")
  .argument("[targets...]", `${TARGET}; by default, every built-in`)
  .option(
    "--out <dir>",
    "the folder to write, by default generated/<name>; with several targets, each gets a folder in it",
  )
  .option("--check", "write nothing, and exit with 1 if the output is out of date")
  .option("--carry", "copy the library into the output, which then finds it beside itself")
  .option("--from-snapshot", "work from the snapshot, and read no header")
  .option("--templates <dir>", "a folder of templates that replace ours")
  .option("--verbose", "list everything that is skipped, renamed or passed through")
  .action(lazily(async () => (await import("./generate.js")).runGenerate));

withTargetOptions(program.command("package"))
  .description("write a standalone npm package, whose only dependency is koffi")
  .argument("<target>", TARGET)
  .requiredOption("--out <dir>", "the folder to write")
  .option("--name <name>", "the package's name; by default, the header's or the binding's")
  .option("--package-version <version>", "the package's version; by default, 0.1.0")
  .option("--carry", "copy the library into the output, which then finds it beside itself")
  .option("--from-snapshot", "work from the snapshot, and read no header")
  .option("--templates <dir>", "a folder of templates that replace ours")
  .option("--verbose", "list everything that is skipped, renamed or passed through")
  .action(lazily(async () => (await import("./package.js")).runPackage));

withTargetOptions(program.command("init"))
  .description("draft a config from what the header shows, for you to read and finish")
  .argument("<target>", TARGET)
  .requiredOption("--out <file>", "the config to write, ending in .ts or .mjs; it must not exist")
  .option("--carry", "have the config copy the library into the output")
  .action(lazily(async () => (await import("./init.js")).runInit));

withTargetOptions(program.command("abi"))
  .description("print the ABI model as JSON")
  .argument("<target>", TARGET)
  .action(lazily(async () => (await import("./abi.js")).runAbi));

withTargetOptions(program.command("verify"))
  .description(
    "have the C compiler confirm the model, and check the library's symbols and debug information",
  )
  .argument("<target>", TARGET)
  .action(lazily(async () => (await import("./verify.js")).runVerify));

function withReportOptions(command: Command): Command {
  const formats = ["text", "json", "markdown", "sarif", "junit", "github"];
  return command
    .addOption(new Option("--format <format>", "how to report").choices(formats).default("text"))
    .addOption(
      new Option("--fail-on <findings>", "which findings exit with 1")
        .choices(["breaking", "any"])
        .default("breaking"),
    )
    .option("--hide-compatible", "count the compatible findings, but do not list them");
}

withReportOptions(withHeaderOptions(program.command("diff")))
  .description("compare two headers or snapshots, and say whether the change breaks a binding")
  .argument("<old>", "a header, or a snapshot (.json)")
  .argument("<new>", "a header, or a snapshot (.json)")
  .option("--config <target>", "apply this binding's config, and compare its TypeScript too")
  .action(lazily(async () => (await import("./diff.js")).runDiff));

withReportOptions(withTargetOptions(program.command("audit")))
  .description("compare the committed snapshot with the installed headers and library")
  .argument("[targets...]", `${TARGET}; by default, every built-in that is installed`)
  .option("--out <dir>", "the folder that generate wrote, if it was given one")
  .action(lazily(async () => (await import("./audit.js")).runAudit));

program
  .command("doctor")
  .description(
    "show which compiler, headers and libraries were found, and what to do about the missing",
  )
  .action(lazily(async () => (await import("./doctor.js")).runDoctor));

// A reader that has seen enough, as `head` does, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? process.exitCode : 2),
);

program.parseAsync().catch((error: unknown) => {
  const isUsage = error instanceof CommanderError;
  const isKnown = error instanceof InputError || (error instanceof Error && "syscall" in error);
  if (!isUsage)
    warn(
      isKnown
        ? error.message
        : `misr-bindgen: internal error: ${process.env.MISR_BINDGEN_DEBUG ? (error as Error).stack : error}`,
    );
  process.exitCode = isUsage && error.exitCode === 0 ? 0 : 2;
});
