// Makes each call and callback of a file of cases, and writes down those with a wrong value.
import { readFileSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import * as api from "./signatures/index.js";

const revive = (_, value) => (value?.bigint === undefined ? value : BigInt(value.bigint));
const cases = JSON.parse(readFileSync(process.argv[3], "utf8"), revive);

const holds = (whole, { leaves }) =>
  leaves.every(({ path, value }) =>
    isDeepStrictEqual(
      path.reduce((inner, step) => inner[step], whole),
      value,
    ),
  );

const attempts = {
  call({ name, params, result }) {
    const given = api[name](...params.map(({ whole }) => whole));
    return api.wrong() === 0 && holds(given, result);
  },
  callback({ name, params, result }) {
    let got = [];
    api[`${name}back`]((...args) => ((got = args), result.whole));
    return (
      api.wrong() === 0 && got.length === params.length && params.every((p, i) => holds(got[i], p))
    );
  },
};

const results = { right: 0, wrong: [] };
for (const one of cases) {
  for (const [kind, attempt] of Object.entries(attempts)) {
    try {
      if (attempt(one)) results.right++;
      else results.wrong.push(`${kind} ${one.name}`);
    } catch (error) {
      results.wrong.push(`${kind} ${one.name}: ${error}`);
    }
  }
}
writeFileSync(process.argv[2], JSON.stringify(results));
