// Calls two copies of captured.c: one that the runtime loads, and one that koffi has loaded before it.
import { writeFileSync } from "node:fs";
import koffi from "koffi";
import { Library, target } from "misr-bindgen/codegenv1";

const names = process.argv.slice(3);
const earlier = koffi.load("libearlier.so");
const unmended = earlier.func("called", "int", [])();

const [fresh, rebound] = ["fresh", "earlier"].map((name) => {
  const library = new Library({ name, title: name, target, names: [name] });
  return names.map((symbol) => library.raw(symbol, () => ["int", []])());
});
writeFileSync(process.argv[2], JSON.stringify({ unmended, fresh, rebound }));
