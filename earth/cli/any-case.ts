import type { Command, Option } from "commander";

const choiceOf = (option: Option, value: string): string =>
  option.argChoices?.find((choice) => choice.toLowerCase() === value.trim().toLowerCase()) ?? value;

/** The arguments with the command, long flags and choices spelt as `program` has them. Other text stays. */
export function inAnyCase(program: Command, args: readonly string[]): string[] {
  const spelt = [...args];
  let command = program;
  for (let at = 0; at < spelt.length && spelt[at] !== "--"; at++) {
    const [, flag, value] = /^([^=]*)(?:=(.*))?$/s.exec(spelt[at])!;
    const lower = flag.toLowerCase();
    const next = command.commands.find((each) => each.name() === spelt[at].toLowerCase());
    const option = command.options.find(({ long, short }) => long === lower || short === flag);
    if (next) {
      [command, spelt[at]] = [next, lower];
    } else if (option?.long === lower && value !== undefined) {
      spelt[at] = `${lower}=${choiceOf(option, value)}`;
    } else if (option && value === undefined) {
      if (option.long === lower) spelt[at] = lower;
      if (option.required && ++at < spelt.length) spelt[at] = choiceOf(option, spelt[at]);
    } else if (lower === "--help") {
      spelt[at] = lower;
    }
  }
  return spelt;
}
