import {
  createCanvas,
  GlobalFonts,
  Path2D,
  type Canvas,
  type SKRSContext2D,
} from "@napi-rs/canvas";
import { baselineOf, type ImageMark, type Mark, type Scene } from "./scene.js";

function canvasOf({ width, height, rgba }: ImageMark): Canvas {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  const image = context.createImageData(width, height);
  image.data.set(rgba);
  context.putImageData(image, 0, 0);
  return canvas;
}

export const imageToPng = (image: ImageMark): Buffer => canvasOf(image).encodeSync("png");

function draw(context: SKRSContext2D, mark: Mark, fontFamily: string): void {
  context.save();
  if (mark.type === "path" && mark.d !== "") {
    const path = new Path2D(mark.d);
    if (mark.fill) {
      context.fillStyle = mark.fill.formatRgb();
      context.fill(path, "evenodd");
    }
    if (mark.stroke) {
      context.strokeStyle = mark.stroke.formatRgb();
      context.lineWidth = mark.width ?? 1;
      context.stroke(path);
    }
  } else if (mark.type === "text") {
    if (GlobalFonts.families.length === 0) {
      throw new Error(
        "no font is installed for the labels; install one (Debian: fonts-dejavu-core) or write SVG",
      );
    }
    context.translate(mark.x, mark.y);
    if (mark.upright) context.rotate(-Math.PI / 2);
    context.font = `${mark.bold ? "bold " : ""}${mark.size}px ${fontFamily}`;
    context.textAlign = mark.anchor === "middle" ? "center" : (mark.anchor ?? "start");
    context.fillStyle = mark.color.formatRgb();
    context.fillText(mark.text.replace(/\p{Cc}/gu, " "), 0, baselineOf(mark));
  } else if (mark.type === "image") {
    context.drawImage(canvasOf(mark), mark.x, mark.y);
  } else if (mark.type === "group") {
    context.translate(mark.x, mark.y);
    if (mark.clip) context.clip(new Path2D(mark.clip));
    for (const inner of mark.marks) draw(context, inner, fontFamily);
  }
  context.restore();
}

export function toPng({ width, height, fontFamily, marks }: Scene): Promise<Buffer> {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  context.lineJoin = "round";
  context.imageSmoothingEnabled = false;
  for (const mark of marks) draw(context, mark, fontFamily);
  return canvas.encode("png");
}
