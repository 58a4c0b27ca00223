/** Whether to run the slow tests at their full length. */
export const isLongRun = process.env.MISR_BINDGEN_LONG_TESTS === "1";

/** How many cases a property test runs: `RANDOM_CASES`, else a number that is quick. */
export const caseCount = (quick) => Number(process.env.RANDOM_CASES ?? quick);

/** A random test's seed: `RANDOM_SEED`, else its own. */
export const seedOr = (own) => Number(process.env.RANDOM_SEED ?? own);
