// The current step as a PNG or SVG file, with its sentence and legend.

import { el } from "../dom.js";
import { paintLegendSymbol, paintScene } from "./paint.js";
import { CanvasPen, SvgPen, textWidth } from "./pens.js";

function wrapped(text, style, width) {
  const lines = [""];
  for (const word of text.split(" ")) {
    if (lines.at(-1) && textWidth(`${lines.at(-1)} ${word}`, style) > width) lines.push(word);
    else lines[lines.length - 1] += (lines.at(-1) && " ") + word;
  }
  return lines;
}

export function saveSnapshot(format, pane, title, sentence, legend, fileName) {
  const { view, colours, scene } = pane;
  const body = { size: 14, fill: colours.ink, left: true };
  const lines = wrapped(sentence, body, view.width - 32);
  let [x, y] = [16, view.height + 52 + 19 * lines.length];
  const entries = legend.map(([kind, label]) => {
    const width = 1.12 * textWidth(label, body) + 40;
    if (x + width > view.width && x > 16) [x, y] = [16, y + 24];
    x += width;
    return { kind, label, x: x - width, y };
  });
  const [width, height] = [view.width, y + 24];

  const canvas = el("canvas", { width: 2 * width, height: 2 * height });
  canvas.getContext("2d").scale(2, 2);
  const pen = format === "svg" ? new SvgPen(width, height) : new CanvasPen(canvas.getContext("2d"));
  const blank = (top) => pen.path((path) => {
    path.moveTo(0, top);
    for (const corner of [[width, top], [width, height], [0, height]]) path.lineTo(...corner);
  }, { fill: colours.paper });
  blank(0);
  paintScene(pen, scene, view, colours);
  blank(view.height);
  pen.text(title, 16, view.height + 18, { ...body, size: 16, bold: true });
  lines.forEach((line, at) => pen.text(line, 16, view.height + 41 + 19 * at, body));
  for (const entry of entries) {
    paintLegendSymbol(pen, entry.kind, entry.x + 9, entry.y, colours);
    pen.text(entry.label, entry.x + 24, entry.y, { ...body, fill: colours.soft });
  }

  const save = (blob) => {
    const href = URL.createObjectURL(blob);
    el("a", { href, download: `${fileName}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  };
  if (format === "svg") save(new Blob([new XMLSerializer().serializeToString(pen.svg)], { type: "image/svg+xml" }));
  else canvas.toBlob(save);
}
