import { createHash } from "node:crypto";
import { baselineOf, round, type Color, type Mark, type Scene, type TextMark } from "./scene.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML cannot hold control characters or half a surrogate pair, even as entities. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function paint(what: "fill" | "stroke", color?: Color): string {
  if (!color || color.opacity === 0) return what === "fill" ? ' fill="none"' : "";
  const opacity = color.opacity < 1 ? ` ${what}-opacity="${round(color.opacity)}"` : "";
  return ` ${what}="${color.formatHex()}"${opacity}`;
}

function textElement(mark: TextMark): string {
  const [x, y] = [round(mark.x), round(mark.y)];
  const place = mark.upright
    ? `transform="translate(${x} ${y}) rotate(-90)" y="${round(baselineOf(mark))}"`
    : `x="${x}" y="${round(y + baselineOf(mark))}"`;
  const weight = mark.bold ? ' font-weight="bold"' : "";
  const style = `font-size="${round(mark.size)}"${weight} text-anchor="${mark.anchor ?? "start"}"`;
  return `<text ${place} ${style}${paint("fill", mark.color)}>${escaped(mark.text)}</text>`;
}

async function element(mark: Mark): Promise<string> {
  switch (mark.type) {
    case "path": {
      const width = mark.stroke ? ` stroke-width="${mark.width ?? 1}"` : "";
      return `<path d="${mark.d}"${paint("fill", mark.fill)}${paint("stroke", mark.stroke)}${width}/>`;
    }
    case "text":
      return textElement(mark);
    case "image": {
      const png = (await import("./png.js")).imageToPng(mark).toString("base64");
      const place = `x="${mark.x}" y="${mark.y}" width="${mark.width}" height="${mark.height}"`;
      return `<image ${place} image-rendering="optimizeSpeed" xlink:href="data:image/png;base64,${png}"/>`;
    }
    case "group": {
      const move = `<g transform="translate(${mark.x} ${mark.y})">`;
      const inner = await elements(mark.marks);
      if (!mark.clip) return `${move}\n${inner}\n</g>`;
      // Named by its shape, so that several pictures can share one web page.
      const id = `clip-${createHash("sha256").update(mark.clip).digest("hex").slice(0, 8)}`;
      const clip = `<clipPath id="${id}"><path d="${mark.clip}"/></clipPath>`;
      return `${move}${clip}<g clip-path="url(#${id})">\n${inner}\n</g></g>`;
    }
  }
}

async function elements(marks: readonly Mark[]): Promise<string> {
  const drawn = marks.filter((mark) => mark.type !== "path" || mark.d !== "");
  return (await Promise.all(drawn.map(element))).join("\n");
}

export async function toSvg({ width, height, title, fontFamily, marks }: Scene): Promise<string> {
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"' +
      ` width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
      ` font-family="${escaped(fontFamily)}" stroke-linejoin="round" fill-rule="evenodd">`,
    ...(title ? [`<title>${escaped(title)}</title>`] : []),
    await elements(marks),
    "</svg>\n",
  ].join("\n");
}
