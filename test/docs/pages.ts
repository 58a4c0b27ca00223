// The manual's pages, as Markdown tokens.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { root } from "../support/paths.js";

const docs = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));

export const pages = ["README.md", "CONTRIBUTING.md", ...docs.map((name) => `docs/${name}`)].map(
  (page) => ({ page, tokens: marked.lexer(readFileSync(join(root, page), "utf8")) }),
);

export function tokensOf(tokens, type) {
  const found = [];
  marked.walkTokens(tokens, (token) => void (token.type === type && found.push(token)));
  return found;
}

export const tokensOn = (name, type) =>
  tokensOf(pages.find(({ page }) => page === name)?.tokens ?? [], type);
