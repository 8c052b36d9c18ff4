// A scene with its legend and caption, as an SVG or a canvas of its own.

import { el } from "../dom.js";
import { paintScene } from "./paint.js";
import { CanvasPen, SvgPen, textWidth } from "../pens/pens.js";
import { traceLine } from "../pens/shapes.js";

const MARGIN = 16;

function wrapped(text, style, width) {
  const lines = [""];
  for (const word of text.split(" ")) {
    if (lines.at(-1) && textWidth(`${lines.at(-1)} ${word}`, style) > width) lines.push(word);
    else lines[lines.length - 1] += (lines.at(-1) && " ") + word;
  }
  return lines.filter(Boolean);
}

// `reserved` keeps the labels where they are on the screen.
export function snapshot(format, scene, view, { legend, title = "", sentence = "", reserved = [] }) {
  const { theme } = scene;
  const { width } = view;
  const body = { size: 14, fill: theme.ink, left: true };
  const strokes = [];
  const write = (text, x, y, style) => {
    if (text) strokes.push((pen) => pen.text(text, x, y, style));
    return text ? textWidth(text, style) : 0;
  };
  let [x, y] = [MARGIN, view.height + 14];
  for (const entry of legend) {
    const style = { ...body, fill: entry.strong || entry.title ? theme.ink : theme.soft, bold: entry.title };
    if (x > MARGIN && x + (entry.width ?? 0) + textWidth(`${entry.label} ${entry.count ?? ""}`, style) > width - MARGIN) [x, y] = [MARGIN, y + 23];
    const [left, middle] = [x, y];
    if (entry.symbol) strokes.push((pen) => entry.symbol(pen, left, middle));
    x += (entry.width ?? 0) + 2;
    x += write(entry.label, x, y, style) + 4;
    x += write(entry.count, x, y, { ...body, fill: theme.soft }) + (entry.tight ? 0 : 10);
  }
  if (title) write(title, MARGIN, (y += 32), { ...body, size: 16, bold: true });
  for (const line of wrapped(sentence, body, width - 2 * MARGIN)) write(line, MARGIN, (y += 21), body);
  const height = y + 22;

  const canvas = format === "png" && el("canvas", { width: 3 * width, height: 3 * height });
  const pen = canvas ? new CanvasPen(canvas.getContext("2d"), 3) : new SvgPen(width, height);
  const blank = (from) => pen.path(traceLine([0, from], [width, from], [width, height], [0, height]), { fill: theme.paper });
  blank(0);
  paintScene(pen, scene, view, { reserved });
  blank(view.height);
  for (const stroke of strokes) stroke(pen);
  return canvas || pen.svg;
}

export function download(element, fileName) {
  const save = (blob) => {
    const href = URL.createObjectURL(blob);
    el("a", { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  };
  if (element.toBlob) element.toBlob(save);
  else save(new Blob([new XMLSerializer().serializeToString(element)], { type: "image/svg+xml" }));
}
