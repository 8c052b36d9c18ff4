// Two pens with one interface, so that the screen, the PNG and the SVG come from the same painting code.

import { svgEl } from "../dom.js";
import { scratch } from "../theme.js";
import { RIMLESS_BELOW, dots } from "./dots.js";
import { Gpu } from "./gpu.js";
import { traceShape } from "./shapes.js";

const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';
const fontOf = (style) => `${style.bold ? 650 : 450} ${style.size}px ${FONT}`;

// Past these counts, paths on a canvas are too slow.
export const MANY_LINES = 7000;
const MANY_NODES = 600;

// Resolves once text can be measured in the right typeface: to true if that had to be waited for.
export async function fontsLoaded() {
  const font = fontOf({ size: 12 });
  return !document.fonts.check(font) && Boolean(await document.fonts.load(font).catch(() => null));
}

export function textWidth(text, style) {
  scratch.font = fontOf(style);
  return scratch.measureText(text).width;
}

class Pen {
  // `at` has each node's x, y, radius and style.
  nodes(nodes, at) {
    for (const node of nodes) {
      const [style, radius] = [at.style(node), at.radius(node)];
      const look = radius < RIMLESS_BELOW ? { fill: style.dot ?? style.fill, alpha: style.alpha } : { ...style, width: Math.min(style.width ?? 1.25, radius / 4) };
      this.path((path) => traceShape(path, style.shape, at.x[node], at.y[node], radius), look);
    }
  }
}

export class CanvasPen extends Pen {
  // `ratio` is the canvas's pixels for one of ours.
  constructor(context, ratio) {
    super();
    Object.assign(this, { context, ratio });
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.lineJoin = context.lineCap = "round";
  }

  // Each batch has a `style`, and its `ends` in pairs. Lines are stroked one by one, so that crowds of them darken.
  lines(batches, at, many = false) {
    const gpu = many && Gpu.for("saving");
    if (gpu) return this.image(gpu.lines(batches, at, this.size, this.ratio));
    const c = this.context;
    for (const { ends, style } of batches) {
      Object.assign(c, { strokeStyle: style.stroke, lineWidth: style.width, globalAlpha: style.alpha ?? 1, lineCap: "butt" });
      c.setLineDash([]);
      for (let first = 0; first < ends.length; first += 2) {
        c.beginPath();
        c.moveTo(at.x[ends[first]], at.y[ends[first]]);
        c.lineTo(at.x[ends[first + 1]], at.y[ends[first + 1]]);
        c.stroke();
      }
    }
    c.lineCap = "round";
  }

  nodes(nodes, at) {
    if (nodes.length <= MANY_NODES) return super.nodes(nodes, at);
    this.image(dots(nodes, at, this.context.canvas.width, this.context.canvas.height, this.ratio));
    return super.nodes(nodes.slice(-MANY_NODES).filter((node) => at.styles[node].shape !== "circle"), at);
  }

  image(canvas, alpha = 1, box = [0, 0, ...this.size]) {
    this.context.globalAlpha = alpha;
    this.context.drawImage(canvas, ...box);
  }

  get size() {
    return [this.context.canvas.width / this.ratio, this.context.canvas.height / this.ratio];
  }

  // `trace` draws on a Path2D, or on what SvgPen offers in its place.
  path(trace, style) {
    const c = this.context;
    const path = new Path2D();
    trace(path);
    c.globalAlpha = style.alpha ?? 1;
    if (style.fill) {
      c.fillStyle = style.fill;
      c.fill(path);
    }
    if (style.stroke) {
      c.strokeStyle = style.stroke;
      c.lineWidth = style.width ?? 1.25;
      c.setLineDash(style.dash ?? []);
      c.stroke(path);
    }
  }

  text(text, x, y, style) {
    const c = this.context;
    c.globalAlpha = style.alpha ?? 1;
    c.font = fontOf(style);
    c.textAlign = style.left ? "left" : "center";
    c.textBaseline = "alphabetic";
    if (style.halo) {
      c.strokeStyle = style.halo;
      c.lineWidth = 4;
      c.setLineDash([]);
      c.strokeText(text, x, y + style.size / 3);
    }
    c.fillStyle = style.fill;
    c.fillText(text, x, y + style.size / 3);
  }
}

export class SvgPen extends Pen {
  constructor(width, height) {
    super();
    this.svg = svgEl("svg", {
      width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT,
      "stroke-linejoin": "round", "stroke-linecap": "round",
    });
  }

  // Lines in one path do not darken each other, so neighbours in the list go to different paths.
  lines(batches, at) {
    const point = (node) => `${+at.x[node].toFixed(1)} ${+at.y[node].toFixed(1)}`;
    for (const { ends, style } of batches) {
      const paths = new Array(Math.min(ends.length / 2, 1500)).fill("");
      for (let line = 0; line < ends.length / 2; line++) paths[line % paths.length] += `M${point(ends[2 * line])}L${point(ends[2 * line + 1])}`;
      const group = svgEl("g", { fill: "none", stroke: style.stroke, "stroke-width": +style.width.toFixed(2), "stroke-opacity": +(style.alpha ?? 1).toFixed(3) });
      group.append(...paths.map((d) => svgEl("path", { d })));
      this.svg.append(group);
    }
  }

  path(trace, style) {
    const parts = [];
    const add = (letter) => (...values) => parts.push(letter + values.map((v) => +v.toFixed(1)).join(" "));
    trace({
      moveTo: add("M"), lineTo: add("L"), quadraticCurveTo: add("Q"), closePath: add("Z"),
      arc(x, y, r) {
        add("M")(x - r, y);
        add("a")(r, r, 0, 1, 0, 2 * r, 0);
        add("a")(r, r, 0, 1, 0, -2 * r, 0);
      },
    });
    if (!parts.length) return;
    this.svg.append(svgEl("path", {
      d: parts.join(""), fill: style.fill ?? "none", stroke: style.stroke, "stroke-width": style.width ?? 1.25,
      "stroke-dasharray": style.dash?.join(" "), opacity: style.alpha,
    }));
  }

  text(text, x, y, style) {
    const element = svgEl("text", {
      x: x.toFixed(1), y: (y + style.size / 3).toFixed(1), fill: style.fill, opacity: style.alpha,
      "font-size": style.size, "font-weight": style.bold ? 650 : 450, "text-anchor": style.left ? "start" : "middle",
      stroke: style.halo, "stroke-width": 4, "paint-order": "stroke",
      // Where the typeface is missing, its stand-in must take no more room.
      textLength: textWidth(text, style).toFixed(1), lengthAdjust: "spacingAndGlyphs",
    });
    // XML cannot hold control characters.
    // eslint-disable-next-line no-control-regex
    element.textContent = text.replace(/[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, "\ufffd");
    this.svg.append(element);
  }
}
