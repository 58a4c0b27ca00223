// Tries what a config describes through the package of kept.h, and writes down what it saw.
import { writeFileSync } from "node:fs";
import process from "node:process";
import * as m from "./kept/lib/binding/index.js";

function codeOf(call) {
  try {
    return call();
  } catch (error) {
    return error.code;
  }
}

const twice = (x) => 2 * x;
const pump = m.pumpInit().set({ in: Uint8Array.of(1, 2, 3), map: twice });
const seen = {
  greeting: m.greeting(),
  lengths: [m.wideLength(m.greeting()), m.greetingLength()],
  errno: [() => m.parse("9".repeat(30)), m.openMissing, () => m.parse("-7")].map(codeOf),
  variadic: m.echo(2, ["long", -5], [m.PumpMap, twice]),
  pump: [pump.get("name"), m.pumpRun(pump), pump.get("left")],
};
pump.dispose();
writeFileSync(process.argv[2], JSON.stringify(seen));
