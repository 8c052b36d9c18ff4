// Paints a scene with either pen. Everything here is in screen pixels.

import { clamp, shortened } from "../dom.js";
import { textWidth } from "./pens.js";
import { nodeStyles } from "../theme.js";

const CORNERS = {
  diamond: { points: 4, turn: 0, reach: () => 1.2 },
  square: { points: 4, turn: 0.5, reach: () => 1.22 },
  hexagon: { points: 6, turn: 0.5, reach: () => 1.08 },
  star: { points: 10, turn: 0, reach: (corner) => (corner % 2 ? 0.62 : 1.35) },
};

function traceShape(path, shape, x, y, radius) {
  if (shape === "circle") {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
    return;
  }
  const { points, turn, reach } = CORNERS[shape];
  for (let corner = 0; corner < points; corner++) {
    const angle = (2 * Math.PI * (corner + turn)) / points;
    const length = radius * reach(corner);
    path[corner ? "lineTo" : "moveTo"](x + length * Math.sin(angle), y - length * Math.cos(angle));
  }
  path.closePath();
}

function baseRadius(scene, view) {
  const most = clamp(Math.sqrt(view.width * view.height) / (scene.x.length <= 20 && !scene.sizes ? 31 : 38), 10, 28);
  return clamp(0.34 * scene.spacing * view.scale, 2.2, most);
}

// `grown` runs from 0 to 1 while a new tie is drawn. With `highlightsOnly`, WebGL draws the rest.
export function paintScene(pen, scene, view, colours, { grown = 1, highlightsOnly = false, hovered = null } = {}) {
  const styles = nodeStyles(colours);
  const base = baseRadius(scene, view);
  const x = scene.x.map((value) => (value - view.x) * view.scale + view.width / 2);
  const y = scene.y.map((value) => (value - view.y) * view.scale + view.height / 2);
  const onPath = new Set(scene.path);
  const fewLooked = scene.looked.size <= 12;
  const stressed = (node) => scene.tied.has(node) || scene.tags.has(node) || onPath.has(node) || scene.states[node] === "center"
    || scene.states[node] === "pick" || (fewLooked && scene.looked.has(node));
  const radius = (node) => Math.max(base, stressed(node) ? 6.5 : 0, node === scene.newcomer ? 11 : 0) * styles[scene.states[node]].scale * (scene.sizes?.[node] ?? 1);
  const plain = [];
  const special = [];
  scene.states.forEach((state, node) => {
    if (!state || x[node] < -60 || y[node] < -60 || x[node] > view.width + 60 || y[node] > view.height + 60) return;
    if (stressed(node)) special.push(node);
    else if (!highlightsOnly) plain.push(node);
  });
  const layout = { x, y, base, radius };

  if (!highlightsOnly) paintEdges(pen, scene, layout, colours, hovered);
  const paintNodes = (nodes) => {
    for (const node of nodes) {
      const style = styles[scene.states[node]];
      const fill = scene.depths && scene.states[node] === "plain" ? colours.rings[scene.depths[node] % colours.rings.length] : style.fill;
      paintMarks(pen, x[node], y[node], radius(node), colours, scene.tied.has(node), scene.looked.has(node));
      const width = Math.min(style.width ?? 1.25, radius(node) / 4);
      pen.path((path) => traceShape(path, style.shape, x[node], y[node], radius(node)), { ...style, fill, width });
    }
  };
  // Among many small nodes, ties and paths would be lost underneath.
  const crowded = base < 8;
  if (crowded) paintNodes(plain);
  paintTies(pen, scene, layout, colours, grown);
  pen.path((path) => scene.path.forEach((node, at) => path[at ? "lineTo" : "moveTo"](x[node], y[node])), { stroke: colours.violet, width: clamp(base / 3, 3, 6), alpha: 0.9 });
  if (!crowded) paintNodes(plain);
  paintNodes(special);
  paintLabels(pen, scene, layout, view, colours, special, plain);
  return layout;
}

function paintMarks(pen, x, y, radius, colours, tied, looked) {
  const ring = (gap) => (path) => traceShape(path, "circle", x, y, radius + gap);
  if (tied) pen.path(ring(clamp(radius * 0.42, 3.5, 8)), { fill: colours.paper, stroke: colours.blue, width: clamp(radius / 5, 2, 3.5) });
  if (looked) pen.path(ring(clamp(radius * (tied ? 0.8 : 0.36), 2, 14)), { stroke: colours.violet, width: clamp(radius / 7, 1, 2.2), dash: [4, 4] });
}

function paintEdges(pen, scene, { x, y, base }, colours, hovered) {
  const standing = scene.standing ?? [];
  const groups = { faded: [], normal: [], looked: [], hovered: [] };
  for (let at = 0; at < scene.edges.length; at += 2) {
    const a = scene.edges[at];
    const b = scene.edges[at + 1];
    const kind = a === hovered || b === hovered ? "hovered"
      : standing[a] === "deleted" || standing[b] === "deleted" ? "faded"
      : scene.looked.has(a) && scene.looked.has(b) ? "looked" : "normal";
    groups[kind].push(a, b);
  }
  const width = clamp(base / 10, 0.5, 2);
  const alpha = clamp(22 / Math.sqrt(scene.edges.length), 0.3, 1);
  const looks = {
    faded: { stroke: colours.edge, width, alpha: alpha * 0.25 },
    normal: { stroke: colours.edge, width, alpha },
    looked: { stroke: colours.violet, width, alpha: alpha * 0.8 },
    hovered: { stroke: colours.ink, width: width + 0.6 },
  };
  for (const [kind, ends] of Object.entries(groups)) {
    for (let first = 0; first < ends.length; first += 2) {
      pen.path((path) => {
        path.moveTo(x[ends[first]], y[ends[first]]);
        path.lineTo(x[ends[first + 1]], y[ends[first + 1]]);
      }, looks[kind]);
    }
  }
}

function controlPoint(x, y, from, to, bend) {
  return [(x[from] + x[to]) / 2 + (y[from] - y[to]) * bend, (y[from] + y[to]) / 2 + (x[to] - x[from]) * bend];
}

// A tie that runs behind another node seems to end there, so it takes the curve with the most room.
function clearestBend({ x, y, newcomer, tied, spacing }, node) {
  const outward = x[node] < x[newcomer] ? 1 : -1;
  if (x.length > 120 || tied.size > 30) return 0.16 * outward;
  const room = (bend) => {
    const [cx, cy] = controlPoint(x, y, newcomer, node, bend);
    let least = 0.45 * spacing;
    for (let t = 0.04; t < 1; t += 0.04) {
      const along = (a, control, b) => (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t ** 2 * b;
      const [px, py] = [along(x[newcomer], cx, x[node]), along(y[newcomer], cy, y[node])];
      for (let other = 0; other < newcomer; other++) if (other !== node) least = Math.min(least, Math.hypot(x[other] - px, y[other] - py));
    }
    return least;
  };
  const bends = [0.16, 0.1, 0.22, -0.1, 0.28, -0.16, 0.05, -0.05, -0.22, 0.34].map((bend) => bend * outward);
  const rooms = bends.map(room);
  return bends[rooms.indexOf(Math.max(...rooms))];
}

// Ties are curved, so that none can be taken for an edge of the network.
function paintTies(pen, scene, { x, y, base }, colours, grown) {
  const from = scene.newcomer;
  const mix = (a, b, share) => a + (b - a) * share;
  for (const node of scene.tied) {
    const share = scene.growing.has(node) ? grown : 1;
    const [cx, cy] = controlPoint(x, y, from, node, scene.straight ? 0 : clearestBend(scene, node));
    const [px, py] = [mix(x[from], cx, share), mix(y[from], cy, share)];
    pen.path((path) => {
      path.moveTo(x[from], y[from]);
      path.quadraticCurveTo(px, py, mix(px, mix(cx, x[node], share), share), mix(py, mix(cy, y[node], share), share));
    }, { stroke: colours.blue, width: scene.tied.size > 30 ? 0.8 : clamp(base / 6.5, 1.8, 3.5), alpha: 0.85 });
  }
}

// Labels go where there is room, the most important first; one that would overlap is left to the tooltip.
function paintLabels(pen, scene, { x, y, base, radius }, view, colours, special, plain) {
  const styles = nodeStyles(colours);
  const room = new Occupancy(view.width, view.height);
  const outer = (node) => radius(node) * (scene.tied.has(node) || scene.states[node] === "newcomer" ? 1.45 : 1);
  for (const node of base >= 5 ? [...plain, ...special] : special) room.take(x[node], y[node], outer(node) * 1.6, outer(node) * 1.6);
  const size = clamp(base * 0.85, 11.5, 19);
  for (const note of scene.notes ?? []) {
    const spot = [(note.x - view.x) * view.scale + view.width / 2, (note.y - view.y) * view.scale + view.height / 2];
    room.take(...spot, textWidth(note.text, { size }), size);
    pen.text(note.text, ...spot, { size, fill: colours.soft });
  }
  const beside = (node, text, style, insist) => {
    const [width, height] = [textWidth(text, style) + 2, style.size];
    const [dx, dy] = [outer(node) + width / 2 + 4, outer(node) + height / 2 + 3];
    const spots = { below: [0, dy], above: [0, -dy], right: [dx, 0], left: [-dx, 0], a: [dx - 4, dy - 4], b: [4 - dx, dy - 4], c: [dx - 4, 4 - dy], d: [4 - dx, 4 - dy] };
    const order = [spots[style.side ?? "below"], ...Object.values(spots)];
    const spot = order.find(([ox, oy]) => room.isFree(x[node] + ox, y[node] + oy, width, height)) ?? (insist && order[0]);
    if (!spot) return;
    room.take(x[node] + spot[0], y[node] + spot[1], width, height);
    if (scene.sides?.[node] === "right") {
      // In a summary a name stands on the line to its group, which must not show between the letters.
      const [left, middle] = [x[node] + spot[0] - width / 2, y[node] + spot[1]];
      pen.path((path) => { path.moveTo(left, middle); path.lineTo(left + width, middle); }, { stroke: colours.paper, width: 5 });
    }
    pen.text(text, x[node] + spot[0], y[node] + spot[1], { ...style, halo: colours.paper });
  };
  for (const [node, tag] of scene.tags) {
    if (special.includes(node)) beside(node, tag, { size, bold: true, side: "above", fill: node === scene.newcomer ? colours.blue : colours.gold }, true);
  }

  const inside = base >= 8.5 && (scene.depths || scene.shortNames);
  let budget = base >= 5 ? 140 : 0;
  if (scene.importance && budget) plain.sort((a, b) => scene.importance[b] - scene.importance[a]);
  for (const [rank, node] of [...special, ...plain].entries()) {
    const name = scene.names[node];
    const style = styles[scene.states[node]];
    const stressed = rank < special.length;
    if (!name) continue;
    if (inside) {
      const text = scene.depths ? String(scene.depths[node]) : name;
      pen.text(text, x[node], y[node], { size: Math.max(9, base * (text.length > 2 ? 0.72 : 0.92)), bold: true, fill: style.text, alpha: style.alpha && 0.7 });
      if (!scene.depths) continue;
    }
    if (stressed ? rank < 80 : budget-- > 0) {
      const quiet = !scene.sides && !stressed && ["covered", "deleted"].includes(scene.states[node]);
      const look = { size: stressed || scene.sides ? size : size - 0.5, bold: stressed, side: scene.sides?.[node], fill: quiet ? colours.soft : colours.ink, alpha: quiet ? style.alpha : 1 };
      beside(node, shortened(name, scene.sides ? 34 : 22), look, scene.states[node] === "pick" && scene.growing.size < 3);
    }
  }
}

class Occupancy {
  static CELL = 3;

  constructor(width, height) {
    this.columns = Math.ceil(width / Occupancy.CELL);
    this.rows = Math.ceil(height / Occupancy.CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  #span(x, y, width, height) {
    return [x - width / 2, x + width / 2, y - height / 2, y + height / 2].map((edge) => Math.round(edge / Occupancy.CELL));
  }

  isFree(...box) {
    const [left, right, top, bottom] = this.#span(...box);
    if (left < 0 || top < 0 || right > this.columns || bottom > this.rows) return false;
    for (let row = top; row < bottom; row++) if (this.cells.subarray(row * this.columns + left, row * this.columns + right).includes(1)) return false;
    return true;
  }

  take(...box) {
    const [left, right, top, bottom] = this.#span(...box);
    for (let row = Math.max(top, 0); row < Math.min(bottom, this.rows); row++) {
      this.cells.fill(1, row * this.columns + clamp(left, 0, this.columns), row * this.columns + clamp(right, 0, this.columns));
    }
  }
}

export function paintLegendSymbol(pen, kind, x, y, colours) {
  if (kind === "path") {
    pen.path((path) => { path.moveTo(x - 8, y + 3); path.lineTo(x, y - 3); path.lineTo(x + 8, y + 3); }, { stroke: colours.violet, width: 3 });
    return;
  }
  const marked = kind === "broker" || kind === "looked";
  const style = nodeStyles(colours)[marked ? "covered" : kind];
  const radius = marked ? 4.5 : 6.5 * Math.min(style.scale, 1.05);
  paintMarks(pen, x, y, radius + 0.5, colours, kind === "broker", kind === "looked");
  pen.path((path) => traceShape(path, style.shape, x, y, radius), { ...style, alpha: 1 });
}
