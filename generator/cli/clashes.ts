import { basename } from "node:path";
import type { BindingConfig } from "../config/types.js";
import { libraryClashes } from "../library.js";
import type { AbiModel } from "../model/types.js";
import { counted } from "./common.js";

const SHOWN = 3;

/** A line for each pair of files that define the same symbols, saying whose run. */
export function clashLines(config: BindingConfig, model: AbiModel): string[] {
  return libraryClashes(config, model).map(({ used, passedOver, symbols }) => {
    const [winner, loser] = [basename(used), basename(passedOver)];
    const names = [...symbols.slice(0, SHOWN), ...(symbols.length > SHOWN ? ["…"] : [])].join(", ");
    return `${winner} and ${loser} both define ${counted(symbols.length, "symbol")} (${names}); calls go to ${winner}`;
  });
}
