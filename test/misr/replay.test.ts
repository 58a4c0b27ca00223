import { it } from "vitest";
import { describeToolkit } from "../support/toolkit.js";
import { goldenCases, granuleCases } from "./support/replay.js";

describeToolkit("calls recorded from the C library", () => {
  for (const { title, run } of goldenCases) it(title, run);
});

describeToolkit("calls recorded on the synthetic granules", () => {
  for (const { title, run } of granuleCases) it(title, run);
});
