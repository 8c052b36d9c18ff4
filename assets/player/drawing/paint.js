// Paints a scene with either pen.

import { clamp } from "../dom.js";
import { edgeBatches, edgeLooks } from "./edges.js";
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
  else pen.lines(edgeBatches(looks, share), at, looks.many);
  for (const node of new Set([focus?.node, hovered])) {
    const around = graph.drawn && node != null && node < graph.size ? [...graph.neighbours(node)] : [];
    const style = { stroke: theme.ink, width: looks.styles[0].width + 0.3, alpha: clamp(5 / around.length ** 0.65, 0.05, 0.75) };
    if (around.length) pen.lines([{ ends: around.flatMap((other) => [node, other]), style }], at);
  }

  // Among many small nodes, ties and paths would be lost underneath.
  const crowded = at.base < 8;
  if (crowded) pen.nodes(at.plain, at);
  paintTies(pen, scene, at, grown);
  const route = (nodes) => traceRoute(scene, at, nodes);
  const width = clamp(at.base / 3, 3, 6);
  if (crowded) pen.path(route(scene.path), { stroke: theme.paper, width: width + 2.5, alpha: focus ? 0 : 0.8 });
  pen.path(route(scene.path), { stroke: theme.violet, width, alpha: focus ? FADED : 0.9 });
  if (focus?.path.length) pen.path(route(focus.path.slice(0, -1)), { stroke: at.tieColour(focus.path.at(-2)), width });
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
