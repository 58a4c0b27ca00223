import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { gap, reference, references } from "../support/gctp.js";
import { root } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";

const mapped = references.filter(({ code }) => code !== 0 && code !== 2);
const early = reference("SOM MISR path 37 early blocks").points[0];

const CALLS = {
  gctp: `${JSON.stringify(mapped.map(({ code, zone, params, spheroid, points }) => [[code, zone, params, spheroid], points[1]]))}
    .map(([args, { lon, lat }]) => gctp.forInit(...args, null, null)(lon * Math.PI / 180, lat * Math.PI / 180))`,
  misr: `misr.latLonToSomXY(37, ${early.lat}, ${early.lon})`,
};

// The toolkit has a GCTP of its own, with the same names and other types.
describeToolkit("in one process with the MISR Toolkit", () => {
  const orders = [
    ["gctp", "misr"],
    ["misr", "gctp"],
  ];
  it.for(orders.flatMap((imports) => orders.map((calls) => ({ imports, calls }))))(
    "both are right when imported as $imports and called as $calls",
    ({ imports, calls }) => {
      const script = [
        ...imports.map((name) => `const ${name} = await import("misr-bindgen/${name}");`),
        ...[...calls, ...calls].map((name) => `console.log(JSON.stringify(${CALLS[name]}));`),
      ].join("\n");
      const options = { cwd: root, input: script, encoding: "utf8" };
      const lines = execFileSync(process.execPath, ["--input-type=module"], options)
        .trim()
        .split("\n");
      expect(lines).toHaveLength(4);
      for (const answer of lines.map((line) => JSON.parse(line))) {
        if (Array.isArray(answer)) {
          answer.forEach((point, i) =>
            expect(gap(point, mapped[i].points[1].gctp)).toBeLessThan(1e-6),
          );
        } else expect(gap({ x: answer.somX, y: answer.somY }, early.proj)).toBeLessThan(0.01);
      }
    },
  );
});
