// Paints a scene with either pen.

import { clamp } from "../dom.js";
import { addArrowhead, edgeLines, edgeLooks, ownEdges } from "./edges.js";
import { paintLabels, placeLabels } from "./labels.js";
import { FADED, place, ringGap } from "./placing.js";
import { traceLine, traceShape } from "../pens/shapes.js";
import { paintTies, traceRoute } from "./ties.js";

// Returns where everything went. On the screen, the edges come from `edgeImage`.
export function paintScene(pen, scene, view, { grown = 1, hovered = null, edgeImage = null, reserved = [] } = {}) {
  const { theme, focus, graph } = scene;
  const at = place(scene, view);
  const [looks, share] = [edgeLooks(scene, view, at), focus ? 0.22 : 1];
  if (edgeImage && graph.drawn) edgeImage.draw(pen, looks, view, at, scene.places, share);
  else pen.lines(...edgeLines(looks, at, share), looks.many);
  for (const node of new Set([focus?.node, hovered])) if (graph.drawn && node != null && node < graph.size) pen.lines(...ownEdges(scene, at, node, looks.width));

  // Among many small nodes, ties and paths would be lost underneath.
  const crowded = at.base < 8;
  if (crowded) pen.nodes(at.plain, at);
  paintTies(pen, scene, at, grown);
  const route = (nodes) => traceRoute(scene, at, nodes);
  const width = clamp(at.base / 3, 3, 6);
  if (crowded) pen.path(route(scene.path), { stroke: theme.paper, width: width + 2.5, alpha: focus ? 0 : 0.8 });
  pen.path(route(scene.path), { stroke: theme.violet, width, alpha: focus ? FADED : 0.9 });
  if (focus?.path.length) paintWay(pen, scene, at, width);
  if (!crowded) pen.nodes(at.plain, at);

  const marks = (node) => ({ looked: scene.looked.has(node), avoided: scene.avoided.has(node) });
  for (const node of new Set([...scene.looked, ...scene.avoided])) if (scene.states[node] && !at.stressed.has(node)) paintMarks(pen, at, node, theme, marks(node));
  for (const node of at.special) {
    if (node === focus?.node) pen.path(ring(at, node, at.outer(node) - at.radius(node) + 5), { fill: theme.ink, alpha: 0.16 });
    if (scene.tied.has(node)) paintRing(pen, at, node, theme, at.tieColour(node));
    pen.nodes([node], at);
    paintMarks(pen, at, node, theme, marks(node));
  }
  at.labels = placeLabels(scene, view, at, reserved);
  paintLabels(pen, at.labels, at, theme);
  return at;
}

// The way from the subject to the selected node. If it starts with a new or a known tie, that is drawn already.
function paintWay(pen, scene, at, width) {
  const { focus: { path }, tied, known, measure } = scene;
  const first = path.at(-2);
  const nodes = tied.has(first) || known.has(first) ? path.slice(0, -1) : path;
  const style = { stroke: at.tieColour(first), width };
  pen.path(traceRoute(scene, at, nodes), style);
  if (!measure.hasArrows) return;
  const [heads, points] = [{ ends: [], style: { ...style, width: 0.8 * width } }, { x: [...at.x], y: [...at.y] }];
  nodes.slice(1).forEach((earlier, place) => addArrowhead(heads, points, ...(measure.against ? [nodes[place], earlier] : [earlier, nodes[place]]), 8));
  pen.lines([heads], points);
}

const ring = (at, node, gap) => (path) => traceShape(path, "circle", at.x[node], at.y[node], at.radius(node) + gap);

// A broker's ring.
export function paintRing(pen, at, node, theme, stroke) {
  const radius = at.radius(node);
  // In a sea of its own colour, it needs an outline.
  if (at.base < 3 && radius > 6 && !at.style(node).alpha) pen.path(ring(at, node, ringGap(radius) + 3.6), { fill: theme.ink, stroke: theme.paper, width: 1 });
  pen.path(ring(at, node, ringGap(radius)), { fill: theme.paper, stroke, width: clamp(radius / 3.2, 1.2, 3.2), alpha: at.style(node).alpha && 0.4 });
}

export function paintMarks(pen, at, node, theme, { looked, avoided }) {
  const [x, y, radius] = [at.x[node], at.y[node], at.radius(node)];
  const alpha = at.style(node).alpha === FADED ? FADED : 1;
  if (looked) pen.path(ring(at, node, at.outer(node) - radius + clamp(radius * 0.36, 2, 7)), { stroke: theme.violet, width: clamp(radius / 7, 1, 2.2), dash: [4, 4], alpha });
  if (!avoided) return;
  const arm = 0.95 * radius;
  for (const turn of [1, -1]) pen.path(traceLine([x - arm, y - turn * arm], [x + arm, y + turn * arm]), { stroke: theme.red, width: clamp(radius / 3.5, 1.1, 2.2), alpha });
}
