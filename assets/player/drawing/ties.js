// New ties, and those that the subject had before. They are curved, so that none can be taken for an edge of the network.

import { clamp } from "../dom.js";
import { FADED } from "./placing.js";
import { traceLine } from "../pens/shapes.js";

export const knownStyle = (theme) => ({ stroke: theme.soft, width: 1.8, dash: [5, 5] });

const along = (t, a, control, b) => (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t ** 2 * b;

function controlPoint(x, y, from, to, bend) {
  // No higher than its higher end, or a long tie would leave the picture.
  const highest = Math.min(y[from], y[to]) - 0.04 * Math.abs(x[to] - x[from]);
  return [(x[from] + x[to]) / 2 + (y[from] - y[to]) * bend, Math.max((y[from] + y[to]) / 2 + (x[to] - x[from]) * bend, highest)];
}

// A tie that runs behind another node seems to end there, so it takes the curve with the most room.
function clearestBend({ places: { x, y, spacing }, graph, tied, known, weights }, from, to) {
  if (!graph.drawn || (known.has(to) && graph.neighbours(from).includes(to))) return 0; // or a member's tie would show twice
  const outward = x[to] < x[from] ? 1 : -1;
  if (graph.size > 120 || tied.size > 30) return 0.16 * outward;
  const room = (bend) => {
    const [cx, cy] = controlPoint(x, y, from, to, bend);
    let least = 0.45 * spacing;
    for (let t = 0.04; t < 1; t += 0.04) {
      const [px, py] = [along(t, x[from], cx, x[to]), along(t, y[from], cy, y[to])];
      for (let other = 0; other < graph.size; other++) {
        const gap = Math.sqrt((x[other] - px) ** 2 + (y[other] - py) ** 2) - (weights ? spacing * (0.7 * weights[other] + (tied.has(other) ? 0.6 : 0)) : 0);
        if (other !== to && other !== from) least = Math.min(least, gap);
      }
    }
    return least;
  };
  const bends = [0.16, 0.1, 0.22, -0.1, 0.28, -0.16, 0.05, -0.05, -0.22, 0.34].map((bend) => bend * outward);
  const rooms = bends.map(room);
  return bends[rooms.indexOf(Math.max(...rooms))];
}

const bendOf = (scene, from, to) => ((scene.bends ??= {})[[from, to, scene.places.moves]] ??= clearestBend(scene, from, to));

// A path of nodes, which follows the curve of any new tie between two networks that it takes.
export const traceRoute = (scene, { x, y }, nodes) => (path) => nodes.forEach((node, place) => {
  const bridge = scene.story.bridges.find((ends) => ends.includes(node) && ends.includes(nodes[place - 1]));
  if (bridge) path.quadraticCurveTo(...controlPoint(x, y, ...bridge, bendOf(scene, ...bridge)), x[node], y[node]);
  else path[place ? "lineTo" : "moveTo"](x[node], y[node]);
});

// `grown` runs from 0 to 1 while a new tie is drawn. Points along the bold ties go to `at.lanes`, for labels to avoid.
export function paintTies(pen, scene, at, grown) {
  const { subject, theme, focus, story } = scene;
  const { x, y } = at;
  const mix = (a, b, share) => a + (b - a) * share;
  const curve = (from, to, style, share = 1) => {
    const [cx, cy] = controlPoint(x, y, from, to, bendOf(scene, from, to));
    const [px, py] = [mix(x[from], cx, share), mix(y[from], cy, share)];
    const trace = (path) => {
      path.moveTo(x[from], y[from]);
      path.quadraticCurveTo(px, py, mix(px, mix(cx, x[to], share), share), mix(py, mix(cy, y[to], share), share));
    };
    const faded = focus && ![from, to].includes(focus.node) && !(from === subject && focus.path.at(-2) === to);
    for (let t = 0; t < 1 && !faded && style.width > 1.5; t += Math.max(4 / (4 + Math.hypot(x[to] - x[from], y[to] - y[from])), 0.002)) {
      at.lanes.push([along(t, x[from], cx, x[to]), along(t, y[from], cy, y[to])]);
    }
    // Over a crowd of nodes, a tie needs a clear lane.
    if (!faded && at.base < 8 && style.width > 2) pen.path(trace, { stroke: theme.paper, width: style.width + 2.5, alpha: 0.8 });
    pen.path(trace, { ...style, alpha: (style.alpha ?? 0.92) * (faded ? FADED : 1) });
  };
  const width = at.base < 8 ? 2.6 : clamp(at.base / 6.5, 1.8, 3.5);

  for (const node of scene.known) curve(subject, node, { ...knownStyle(theme), ...(scene.known.size > 12 && { width: 1.1, alpha: clamp(12 / scene.known.size, 0.2, 0.8) }) });
  for (const [from, to] of scene.bridges ?? story.bridges) {
    const [latest, count] = [scene.growing.has(from) && scene.growing.has(to), story.bridges.length];
    curve(from, to, { stroke: at.accent, ...(count > 10 && !latest ? { width: 1.2, alpha: clamp(12 / count, 0.15, 0.7) } : { width }) }, latest ? grown : 1);
  }
  if (story.bridges.length) return;
  const minor = [...scene.tied].filter((node) => !at.leading.has(node));
  for (const node of minor) {
    // The many lesser ties are rays that point the way, unless the subject is selected.
    const reach = at.radius(subject) * (2.1 + (Math.hypot(x[node] - x[subject], y[node] - y[subject]) / 260));
    const angle = Math.atan2(y[node] - y[subject], x[node] - x[subject]);
    const ray = traceLine([x[subject], y[subject]], [x[subject] + reach * Math.cos(angle), y[subject] + reach * Math.sin(angle)]);
    if (focus?.node === subject || minor.length <= 16) curve(subject, node, { stroke: at.tieColour(node), width: 1, alpha: 0.55 });
    else pen.path(ray, { stroke: at.tieColour(node), width: 0.8, alpha: focus ? FADED : 0.4 });
  }
  for (const node of at.leading) curve(subject, node, { stroke: at.tieColour(node), width: minor.length ? 1.7 : width }, scene.growing.has(node) ? grown : 1);
}
