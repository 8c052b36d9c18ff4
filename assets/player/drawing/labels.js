// Labels go where there is room, the most important first. None overlaps another or covers a broker.

import { clamp, shortened } from "../dom.js";
import { textOn } from "../theme.js";
import { toScreen } from "./camera.js";
import { textWidth } from "../pens/pens.js";
import { traceLine, tracePlate, traceShape } from "../pens/shapes.js";

const CELL = 2;
const PIXELS_PER_LABEL = 9000;
const MOST_INSISTED_ON = 200;
const MOST_TRIED = 1200;
const CROWD = 600; // nodes in view
const SIDES = { below: [0, 1], above: [0, -1], right: [1, 0], left: [-1, 0], a: [0.8, 0.8], b: [-0.8, 0.8], c: [0.8, -0.8], d: [-0.8, -0.8] };

// Which parts of the pane are taken, and by whom. A box is its middle's x and y, its width and its height.
class Occupancy {
  constructor({ width, height }) {
    Object.assign(this, { columns: Math.ceil(width / CELL), rows: Math.ceil(height / CELL) });
    this.cells = new Int32Array(this.columns * this.rows);
  }

  #span([x, y, width, height]) {
    return [Math.floor((x - width / 2) / CELL), Math.ceil((x + width / 2) / CELL), Math.floor((y - height / 2) / CELL), Math.ceil((y + height / 2) / CELL)];
  }

  // The share of a box that others than `owner` have; 1 if it leaves the pane.
  taken(box, owner = 0, enough = 1) {
    const [left, right, top, bottom] = this.#span(box);
    if (left < 0 || top < 0 || right > this.columns || bottom > this.rows) return 1;
    const area = (right - left) * (bottom - top);
    let count = 0;
    for (let row = top; row < bottom && count <= enough * area; row++) {
      for (let cell = row * this.columns + left; cell < row * this.columns + right; cell++) if (this.cells[cell] && this.cells[cell] !== owner) count++;
    }
    return count / area;
  }

  take(box, owner = -1) {
    const [left, right, top, bottom] = this.#span(box);
    for (let row = Math.max(top, 0); row < Math.min(bottom, this.rows); row++) {
      const end = row * this.columns + Math.min(right, this.columns);
      for (let cell = row * this.columns + Math.max(left, 0); cell < end; cell++) this.cells[cell] = this.cells[cell] ? -1 : owner;
    }
  }
}

class Board {
  // `firm` is what no label may touch; `soft` holds ordinary nodes and ties, which a label would rather not cover.
  constructor(view, at) {
    Object.assign(this, { at, firm: new Occupancy(view), soft: new Occupancy(view), labels: [], reach: Math.max(view.width, view.height) });
  }

  put(label, box) {
    this.firm.take(box);
    this.labels.push({ ...label, box });
    return true;
  }

  inside(label) {
    const { node, text, style } = label;
    const box = [this.at.x[node], this.at.y[node], textWidth(text, style), 0.8 * style.size];
    return !this.firm.taken(box, node + 1, 0) && this.put(label, box);
  }

  // Covers at most the share `tolerance` of other nodes. If it must `insist`, it moves away on a line until it finds room.
  beside(label, { side = "below", tolerance = 0, insist = false }) {
    const { node, text, style, plate } = label;
    const [x, y, reach] = [this.at.x[node], this.at.y[node], this.at.outer(node)];
    const [width, height] = [textWidth(text, style) + (plate ? 13 : 4), style.size + (plate ? 6 : 2)];
    const spot = ([across, down], gap) => [x + across * (reach + gap + width / 2), y + down * (reach + gap + height / 2), width, height];
    const best = (boxes) => boxes.filter((box) => !this.firm.taken(box, 0, 0))
      .map((box, rank) => [box, this.soft.taken(box), rank]).sort((a, b) => a[1] - b[1] + 0.012 * (a[2] - b[2]))[0];
    const around = [SIDES[side], ...Object.values(SIDES)].map((direction) => spot(direction, direction[0] && direction[1] ? 0 : 1.5 + CELL));
    const [box, covers] = best(around) ?? [];
    if (box && (insist || covers <= tolerance)) return this.put(label, box);
    for (let gap = 9; insist && gap < this.reach / 2; gap += 6 + gap / 6) {
      const [far] = best(Array.from({ length: 20 }, (_, turn) => spot([Math.sin((turn * Math.PI) / 10), Math.cos((turn * Math.PI) / 10)], gap))) ?? [];
      if (far) return this.put({ ...label, away: true }, far);
    }
    return false;
  }
}

// `reserved` are the boxes of the controls that lie over the picture.
export function placeLabels(scene, view, at, reserved) {
  const { theme, focus, weights, graph, states, tied, subject } = scene;
  const board = new Board(view, at);
  const inView = (node) => at.x[node] >= 0 && at.y[node] >= 0 && at.x[node] <= view.width && at.y[node] <= view.height;
  const disc = (node, share) => [at.x[node], at.y[node], share * at.outer(node), share * at.outer(node)];
  for (const box of reserved) board.firm.take(box);
  for (const point of graph.drawn ? at.lanes : []) board.soft.take([...point, 5, 5]);
  for (const node of at.special) {
    if (tied.has(node) || scene.tags.has(node) || node === focus?.node) board.firm.take(disc(node, 2), node + 1);
    else board.soft.take(disc(node, 1.8));
  }
  for (const node of at.plain.slice(-CROWD)) if (at.radius(node) >= 3 && (!focus || focus.near.has(node))) board.soft.take(disc(node, 1.7));

  const zoom = clamp(Math.sqrt(view.width * view.height) / 670, 0.92, 1.6);
  const size = weights || at.base < 8 ? 12 * zoom : clamp(at.base * 0.85, 11.5, 19);
  const strong = Math.max(size, 14 * zoom);
  for (const { x, y, text } of scene.notes ?? []) {
    const style = { size, fill: theme.soft };
    board.put({ text, style }, [...toScreen(view, x, y), textWidth(text, style), size]);
  }

  const within = (node) => {
    const radius = weights ? at.radius(node) : at.base;
    if (radius < 8.5 || !(scene.depths || graph.shortNames) || (weights && tied.has(node)) || node === subject) return false;
    const [text, style] = [scene.depths ? String(scene.depths[node]) : scene.names[node], at.style(node)];
    const look = { size: Math.max(9, radius * (text.length > 2 ? 0.72 : 0.92)), bold: true, fill: style.text, alpha: style.alpha && Math.min(2 * style.alpha, 0.7) };
    return board.inside({ node, text, style: look }) && !scene.depths;
  };
  const textOf = (node, most) => shortened(scene.names[node], scene.sides ? 34 : most);
  const halo = theme.paper;
  const special = at.special.filter(inView).reverse();
  const plain = [];
  for (let rank = (scene.order ?? states).length - 1; rank >= 0 && plain.length < MOST_TRIED; rank--) {
    const node = scene.order?.[rank] ?? rank;
    if (states[node] && inView(node) && !at.stressed.has(node) && (!focus || focus.near.has(node) || (!weights && at.base >= 8.5))) plain.push(node);
  }
  const crowd = plain.length > CROWD;
  const named = new Set([...special, ...plain].filter((node) => scene.names[node] && within(node)));

  for (const [node, text] of scene.tags) {
    const style = { size: strong, bold: true, halo, fill: node === subject ? at.accent : theme.gold };
    if (special.includes(node)) board.beside({ node, text: shortened(text, 30), style }, { side: "above", insist: true });
  }
  const rank = (node) => (node === focus?.node ? 0 : at.leading.has(node) ? 1 : tied.has(node) ? 2 : 3);
  special.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_INSISTED_ON).forEach((node) => {
    if (!scene.names[node] || named.has(node) || node === subject) return;
    const faded = focus && !focus.near.has(node);
    const farthest = graph.sides && [scene.path[0], scene.path.at(-1)].includes(node);
    const plate = graph.drawn && !faded && (rank(node) === 0 ? theme.ink : farthest ? theme.violet : rank(node) === 1 && at.tieColour(node));
    const style = plate ? { size: strong, bold: true, fill: textOn(plate) }
      : { size: rank(node) === 2 ? size - 1 : size, bold: rank(node) !== 2 || tied.size < 40, halo, fill: faded ? theme.rim : theme.ink };
    const label = { node, text: textOf(node, plate ? 30 : 22), style, plate, struck: scene.sides?.[node] === "right" };
    board.beside(label, { side: scene.sides?.[node], tolerance: 1, insist: rank(node) < 3 || states[node] === "pick" || farthest });
  });

  // The best-connected come next, as many as the pane has room for: more of any one part, as it is zoomed into.
  let budget = graph.size <= 50 || !graph.drawn ? plain.length : (view.width * view.height) / (PIXELS_PER_LABEL * zoom ** 2) - board.labels.length / 2;
  // In a crowd they also keep their distance, so that every part gets one.
  const apart = crowd ? 75 * zoom : 0;
  if (apart) budget *= 0.45;
  const candidates = plain.filter((node) => scene.names[node] && !named.has(node) && (!focus || focus.near.has(node)));
  if (!scene.colouring && !crowd) candidates.sort((a, b) => (states[a] === "deleted") - (states[b] === "deleted"));
  const first = Math.max(budget / 2, 6);
  candidates.forEach((node, place) => {
    if (budget <= 0 || board.firm.taken([at.x[node], at.y[node], 2, 2]) || board.labels.some((label) => (at.x[label.node] - at.x[node]) ** 2 + (at.y[label.node] - at.y[node]) ** 2 < apart ** 2)) return;
    const quiet = !scene.sides && !scene.colouring && !focus && ["covered", "deleted"].includes(states[node]);
    const style = { size: size - 0.5 + (weights ? 2.2 * zoom * weights[node] : 0), halo, fill: quiet ? theme.soft : theme.ink, alpha: quiet ? at.style(node).alpha : 1 };
    const label = { node, text: textOf(node, 22), style, outlined: apart > 0, struck: scene.sides?.[node] === "right" };
    budget -= board.beside(label, { side: scene.sides?.[node], tolerance: apart ? 1 : place < first ? 0.3 : 0.02 });
  });
  return board.labels;
}

export function paintLabels(pen, labels, at, theme) {
  for (const { node, box: [x, y, width, height] } of labels.filter((label) => label.away)) {
    const end = [clamp(at.x[node], x - width / 2, x + width / 2), clamp(at.y[node], y - height / 2, y + height / 2)];
    const share = at.outer(node) / Math.hypot(end[0] - at.x[node], end[1] - at.y[node]);
    pen.path(traceLine([at.x[node] + (end[0] - at.x[node]) * share, at.y[node] + (end[1] - at.y[node]) * share], end), { stroke: theme.soft, width: 0.9 });
  }
  // In a crowd it must be plain whose label each is.
  for (const { node } of labels.filter((label) => label.outlined)) {
    pen.path((path) => traceShape(path, at.style(node).shape, at.x[node], at.y[node], Math.max(at.radius(node), 2.5)), { fill: at.style(node).fill, stroke: theme.ink, width: 1 });
  }
  for (const { text, style, plate, struck, box: [x, y, width, height] } of labels) {
    if (plate) pen.path((path) => tracePlate(path, x, y, width, height), { fill: plate, stroke: at.base < 3 ? theme.ink : theme.paper, width: 1.4 });
    // In a summary a name stands on the line to its group, which must not show between the letters.
    if (struck) pen.path(traceLine([x - width / 2, y], [x + width / 2, y]), { stroke: theme.paper, width: 5 });
    pen.text(text, x, y, style);
  }
}
