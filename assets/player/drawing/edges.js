// The network's own edges: the slowest part of a picture, so the screen keeps them as an image while they stay the same.

import { clamp } from "../dom.js";
import { pointsFrom } from "../model/measure.js";
import { onRamp } from "../theme.js";
import { Gpu } from "../pens/gpu.js";
import { CanvasPen, MANY_LINES } from "../pens/pens.js";

const [BETWEEN, DELETED, LOOKED, CROSSING, TINTED] = [1, 2, 3, 4, 5]; // 0 is a plain edge
const GRADED = [[0.7, 0.45], [0.9, 0.85], [1.7, 1.4], [2.9, 2]]; // times the usual width and strength, from the weakest ties up
const SHORTEST_ARROW = 14; // pixels

// Each edge's kind, and the style of each kind. An edge inside a group takes its colour.
export function edgeLooks(scene, view, at) {
  const { edges, standing, looked, colouring, theme, graph, measure } = scene;
  const { sides } = graph;
  const many = edges.length > 2 * MANY_LINES;
  const groups = colouring && !colouring.plainEdges && colouring.groups;
  const kinds = new Uint8Array(edges.length / 2);
  // Among very many edges a step's marks would not show, and would cost the image.
  const marked = !many && graph.drawn && !groups;
  for (let edge = 0, last = marked || groups || sides ? kinds.length : 0; edge < last; edge++) {
    const a = edges[2 * edge];
    const b = edges[2 * edge + 1];
    if (sides && sides[a] !== sides[b]) kinds[edge] = CROSSING;
    else if (groups) kinds[edge] = groups[a] === groups[b] && groups[a] > 1 ? TINTED + groups[a] - 2 : BETWEEN;
    else if (marked && !colouring && (standing[a] === "deleted" || standing[b] === "deleted")) kinds[edge] = DELETED;
    else if (marked && looked.has(a) && looked.has(b)) kinds[edge] = LOOKED;
  }
  const alpha = strength(scene, view, at, () => true);
  // The few edges between groups run through open space, where they need more strength to show.
  const between = groups ? clamp(0.3 * strength(scene, view, at, (edge) => kinds[edge] === BETWEEN), 0.7 * alpha, 2 * alpha) : 0;
  const width = scene.weights ? clamp(at.base / 5, 0.7, 1.3) : clamp(at.base / 10, 0.7, 2);
  const crossing = sides ? kinds.filter((kind) => kind === CROSSING).length : 0;
  const grey = alpha < 0.3 ? onRamp([theme.edge, theme.paper], alpha < 0.08 ? 0.5 : 0.25) : theme.edge;
  const line = (stroke, share) => ({ stroke, width, alpha: Math.min(alpha * share, 1) });
  const styles = [
    line(grey, 1), line(grey, between / alpha), line(theme.edge, 0.25), line(theme.violet, 0.8),
    { stroke: theme.rim, width, alpha: clamp(4 / Math.sqrt(crossing), 0.6 * alpha, 0.9) },
    // Paler than the nodes, which must show even where their edges are solid.
    ...(groups ? colouring.colours.map((colour) => line(onRamp([colour, theme.paper], alpha < 0.4 ? 0.55 : 0.38), 1.1)) : []),
  ];
  return graded({ edges, kinds, styles, width, many, measure });
}

// Strong ties thick, and weak ones faint and underneath.
function graded(looks) {
  const { kinds, styles, measure } = looks;
  if (!measure.grades) return looks;
  const all = GRADED.flatMap(([wider, stronger]) => styles.map((style) => ({ ...style, width: wider * style.width, alpha: Math.min(stronger * style.alpha, 1) })));
  return { ...looks, kinds: kinds.map((kind, edge) => kind + styles.length * measure.grades[edge]), styles: all };
}

// The more ink the edges put on each pixel, the fainter each one is.
function strength({ edges, graph, weights }, view, { x, y }, counts) {
  if (!graph.drawn) return 1;
  const stride = 2 * Math.ceil(edges.length / 4000);
  let ink = 0;
  for (let first = 0; first < edges.length; first += stride) {
    if (counts(first / 2)) ink += Math.hypot(x[edges[first]] - x[edges[first + 1]], y[edges[first]] - y[edges[first + 1]]);
  }
  const density = (ink * stride) / 2 / (graph.places.area * view.widening * view.scale ** 2);
  // Nodes of many sizes are mostly small, and their edges have to stand back.
  return Number(clamp(0.36 * density ** -0.52, 0.05, weights && edges.length > 500 ? 0.62 : 1).toPrecision(2));
}

// The edges at a `share` of their strength, as a pen's `lines` takes them: batches, and the points that these join.
export function edgeLines({ edges, kinds, styles, measure }, at, share = 1) {
  const filled = new Int32Array(styles.length);
  for (const kind of kinds) filled[kind] += 2;
  const batches = styles.map((style, kind) => ({ ends: new Int32Array(filled[kind]), style: { ...style, alpha: style.alpha * share } }));
  filled.fill(0);
  for (let end = 0; end < edges.length; end++) batches[kinds[end >> 1]].ends[filled[kinds[end >> 1]]++] = edges[end];
  const lines = batches.filter(({ ends }) => ends.length);
  if (!measure.hasArrows) return [lines, at];
  const points = { x: [...at.x], y: [...at.y] };
  const heads = batches.map(({ style }) => ({ ends: [], style: { ...style, width: Math.max(style.width, 1.1), alpha: Math.min(1.8 * style.alpha, share) } }));
  for (let end = 0; end < edges.length; end++) {
    if (pointsFrom(measure, end)) addArrowhead(heads[kinds[end >> 1]], points, edges[end], edges[end ^ 1], clamp(at.base, 3.5, 7));
  }
  return [[...lines, ...heads.filter(({ ends }) => ends.length)], points];
}

// One node's edges in ink, as `edgeLines` gives them.
export function ownEdges({ graph, measure, theme }, at, node, width) {
  const ways = [...graph.ways.subarray(graph.starts[node], graph.starts[node + 1])];
  const own = {
    ...measure, grades: measure.grades && ways.map((way) => measure.grades[way >> 1]),
    lengths: measure.lengths && ways.flatMap((way) => [measure.lengths[way], measure.lengths[way ^ 1]]),
  };
  const style = { stroke: theme.ink, width: width + 0.3, alpha: clamp(5 / ways.length ** 0.65, 0.05, 0.75) };
  return edgeLines(graded({ edges: ways.flatMap((way) => [node, graph.edges[way ^ 1]]), kinds: new Uint8Array(ways.length), styles: [style], measure: own }), at);
}

// Two short lines a little past the middle: at the end, the heads of all who name one person would pile up.
export function addArrowhead({ ends, style }, { x, y }, from, to, size) {
  const [across, down] = [x[to] - x[from], y[to] - y[from]];
  const length = Math.hypot(across, down);
  if (length < SHORTEST_ARROW) return;
  const [tip, back] = [x.length, (size + style.width) / length];
  for (const [behind, aside] of [[0, 0], [back, 0.55 * back], [back, -0.55 * back]]) {
    x.push(x[from] + (0.58 + back / 2 - behind) * across - aside * down);
    y.push(y[from] + (0.58 + back / 2 - behind) * down + aside * across);
  }
  ends.push(tip + 1, tip, tip + 2, tip);
}

function sameKinds(a, b) {
  for (let edge = 0; edge < a.length; edge++) if (a[edge] !== b[edge]) return false;
  return true;
}

let turn = Promise.resolve(); // panes take turns at the one WebGL canvas

// A few edges are painted at once. Many are painted a moment later, and meanwhile their last image stands in.
export class EdgeImage {
  constructor(onReady) {
    Object.assign(this, { onReady, shown: null, wanted: null });
  }

  get settled() {
    return this.shown === this.wanted;
  }

  draw(pen, looks, view, at, places, share) {
    const key = JSON.stringify([view, pen.ratio, looks.styles, looks.measure.id, places.moves]);
    const fits = (image) => image?.key === key && image.places === places && sameKinds(image.kinds, looks.kinds);
    if (!fits(this.wanted)) {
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

  #start(image, looks, at, pen) {
    this.wanted = image;
    const paint = (copied) => {
      image.canvas = Object.assign(this.shown?.canvas ?? document.createElement("canvas"), { width: pen.context.canvas.width, height: pen.context.canvas.height });
      const own = new CanvasPen(image.canvas.getContext("2d"), pen.ratio);
      if (copied) own.image(copied);
      else own.lines(...edgeLines(looks, at));
      this.shown = image;
    };
    const later = async () => {
      const gpu = this.wanted === image && looks.many && Gpu.for("the screen");
      const copied = gpu && gpu.lines(...edgeLines(looks, at), pen.size, pen.ratio);
      if (gpu) await gpu.finished();
      if (this.wanted !== image) return;
      paint(copied);
      this.onReady();
    };
    // Not before the rest is on the screen, nor while the view still moves.
    const wait = looks.many || this.shown?.view.scale !== image.view.scale || this.shown.view.x !== image.view.x ? 70 : 20;
    if (looks.many || (looks.kinds.length > 2000 && this.shown?.places === image.places)) requestAnimationFrame(() => setTimeout(() => (turn = turn.then(later, later)), wait));
    else paint();
  }

  destroy() {
    this.wanted = null;
  }
}
