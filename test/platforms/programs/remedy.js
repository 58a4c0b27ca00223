// Writes down what GCTP's `sign` gives through a binding, or else the error.
import { writeFileSync } from "node:fs";

const { sign } = await import(process.argv[3]);
let seen;
try {
  seen = { result: sign(-2) };
} catch ({ code, message }) {
  seen = { code, message };
}
writeFileSync(process.argv[2], JSON.stringify(seen));
