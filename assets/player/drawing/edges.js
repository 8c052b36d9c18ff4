// The network's own edges: the slowest part of a picture, so the screen keeps them as an image while they stay the same.

import { clamp } from "../dom.js";
import { onRamp } from "../theme.js";
import { CanvasPen, MANY_LINES } from "./pens.js";

const LINES_AT_ONCE = 30_000;
const [BETWEEN, DELETED, LOOKED, CROSSING, TINTED] = [1, 2, 3, 4, 5]; // 0 is a plain edge

// Each edge's kind, and the style of each kind. An edge inside a group takes its colour.
export function edgeLooks(scene, view, at) {
  const { edges, standing, looked, colouring, theme, graph } = scene;
  const many = edges.length > 2 * MANY_LINES;
  const groups = colouring && !colouring.plainEdges && colouring.groups;
  const kinds = new Uint8Array(edges.length / 2);
  // Among very many edges a step's marks would not show, and would cost the image.
  const marked = !many && graph.drawn && !groups;
  for (let edge = 0; edge < kinds.length; edge++) {
    const a = edges[2 * edge];
    const b = edges[2 * edge + 1];
    if (graph.sides && graph.sides[a] !== graph.sides[b]) kinds[edge] = CROSSING;
    else if (groups) kinds[edge] = groups[a] === groups[b] && groups[a] > 1 ? TINTED + groups[a] - 2 : BETWEEN;
    else if (marked && !colouring && (standing[a] === "deleted" || standing[b] === "deleted")) kinds[edge] = DELETED;
    else if (marked && looked.has(a) && looked.has(b)) kinds[edge] = LOOKED;
  }
  const alpha = strength(scene, view, at, () => true);
  // The few edges between groups run through open space, where they need more strength to show.
  const between = groups ? clamp(0.3 * strength(scene, view, at, (edge) => kinds[edge] === BETWEEN), 0.7 * alpha, 2 * alpha) : 0;
  const width = scene.weights ? clamp(at.base / 5, 0.7, 1.3) : clamp(at.base / 10, 0.7, 2);
  const crossing = kinds.reduce((sum, kind) => sum + (kind === CROSSING), 0);
  const grey = alpha < 0.3 ? onRamp([theme.edge, theme.paper], 0.25) : theme.edge;
  const line = (stroke, share) => ({ stroke, width, alpha: Math.min(alpha * share, 1) });
  const styles = [
    line(grey, 1), line(grey, between / alpha), line(theme.edge, 0.25), line(theme.violet, 0.8),
    { stroke: theme.rim, width, alpha: clamp(4 / Math.sqrt(crossing), 0.6 * alpha, 0.9) },
    // Paler than the nodes, which must show even where their edges are solid.
    ...(groups ? colouring.colours.map((colour) => line(onRamp([colour, theme.paper], alpha < 0.4 ? 0.55 : 0.38), 1.1)) : []),
  ];
  return { edges, kinds, styles, many };
}

// The more ink the edges put on each pixel, the fainter each one is.
function strength({ edges, graph }, view, { x, y }, counts) {
  if (!graph.drawn) return 1;
  const stride = 2 * Math.ceil(edges.length / 4000);
  let ink = 0;
  for (let first = 0; first < edges.length; first += stride) {
    if (counts(first / 2)) ink += Math.hypot(x[edges[first]] - x[edges[first + 1]], y[edges[first]] - y[edges[first + 1]]);
  }
  const density = (ink * stride) / 2 / (graph.places.area * view.widening * view.scale ** 2);
  return Number(clamp(0.36 * density ** -0.52, 0.05, 1).toPrecision(2));
}

// In parts, so that the caller can let the browser breathe between them.
export function* paintEdges(pen, { edges, kinds, styles, many }, at, share = 1) {
  const lists = styles.map(() => []);
  kinds.forEach((kind, edge) => lists[kind].push(edges[2 * edge], edges[2 * edge + 1]));
  let [batches, room] = [[], 2 * LINES_AT_ONCE];
  for (const [kind, ends] of lists.entries()) {
    for (let first = 0; first < ends.length;) {
      const part = ends.slice(first, first + room);
      batches.push({ ends: part, style: { ...styles[kind], alpha: styles[kind].alpha * share } });
      first += part.length;
      room -= part.length;
      if (room) continue;
      yield pen.lines(batches, at, many);
      [batches, room] = [[], 2 * LINES_AT_ONCE];
    }
  }
  if (batches.length) pen.lines(batches, at, many);
}

const sameKinds = (a, b) => a.length === b.length && a.every((kind, edge) => kind === b[edge]);

// A few edges are painted at once. Very many are painted behind the scenes, while their last image stands in.
export class EdgeImage {
  constructor(onReady) {
    Object.assign(this, { onReady, shown: null, wanted: null });
  }

  get settled() {
    return this.shown === this.wanted;
  }

  draw(pen, looks, view, at, places, share) {
    const key = JSON.stringify([view, pen.ratio, looks.styles, places.moves]);
    const fits = (image) => image?.key === key && image.places === places && sameKinds(image.kinds, looks.kinds);
    if (!fits(this.wanted)) {
      clearTimeout(this.timer);
      if (fits(this.shown)) this.wanted = this.shown;
      else this.#start({ key, places, view, kinds: looks.kinds }, looks, at, pen);
    }
    if (this.shown?.places !== places) return;
    const old = this.shown.view;
    const [across, down] = [(view.scale * view.widening) / (old.scale * old.widening), view.scale / old.scale];
    const x = ((old.x * view.widening) / old.widening - view.x) * view.scale + (view.width - across * old.width) / 2;
    const y = (old.y - view.y) * view.scale + (view.height - down * old.height) / 2;
    pen.image(this.shown.canvas, share, [x, y, across * old.width, down * old.height]);
  }

  #start(image, looks, at, { context, ratio }) {
    this.wanted = image;
    const behind = looks.edges.length > 4000 && (looks.many || image.key !== this.shown?.key) && (looks.many || this.shown);
    let parts;
    const go = () => {
      if (!parts) {
        image.canvas = Object.assign(this.spare ?? document.createElement("canvas"), { width: context.canvas.width, height: context.canvas.height });
        this.spare = null;
        parts = paintEdges(new CanvasPen(image.canvas.getContext("2d"), ratio), looks, at);
      }
      if (!parts.next().done) {
        this.timer = setTimeout(go, 0);
        return;
      }
      [this.spare, this.shown] = [this.shown?.canvas, image];
      if (behind) this.onReady();
    };
    if (behind) this.timer = setTimeout(go, 70);
    else go();
  }

  destroy() {
    clearTimeout(this.timer);
  }
}
