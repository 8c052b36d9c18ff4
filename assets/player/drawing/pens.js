// Two pens with one interface, so that the screen, the PNG and the SVG come from the same painting code.

import { svgEl } from "../dom.js";
import { scratch } from "../theme.js";

const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';
const fontOf = (style) => `${style.bold ? 650 : 450} ${style.size}px ${FONT}`;

export function textWidth(text, style) {
  scratch.font = fontOf(style);
  return scratch.measureText(text).width;
}

export class CanvasPen {
  constructor(context) {
    this.context = context;
    context.lineJoin = context.lineCap = "round";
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
      c.lineWidth = 3.5;
      c.setLineDash([]);
      c.strokeText(text, x, y + style.size / 3);
    }
    c.fillStyle = style.fill;
    c.fillText(text, x, y + style.size / 3);
  }
}

export class SvgPen {
  constructor(width, height) {
    this.svg = svgEl("svg", {
      width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT,
      "stroke-linejoin": "round", "stroke-linecap": "round",
    });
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
      stroke: style.halo, "stroke-width": 3.5, "paint-order": "stroke",
    });
    // XML cannot hold control characters.
    // eslint-disable-next-line no-control-regex
    element.textContent = text.replace(/[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, "\ufffd");
    this.svg.append(element);
  }
}
