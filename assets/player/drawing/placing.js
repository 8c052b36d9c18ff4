// Where each node is on the screen, how large, and in what style. Everything from here on is in screen pixels.

import { clamp } from "../dom.js";
import { nodeStyles, onRamp, textOn } from "../theme.js";
import { roomPerNode } from "./camera.js";

export const FADED = 0.16;
const FEW_TIES = 12;

// The loops over all nodes stand in small functions of typed arrays, which the browser compiles once and for all.
const [BEHIND, BEFORE, SPECIAL, ABSENT] = [0, 1, 2, 3];

function projected(values, scale, shift) {
  const pixels = new Float32Array(values.length);
  for (let node = 0; node < values.length; node++) pixels[node] = values[node] * scale + shift;
  return pixels;
}

// The nodes in sight: those of the two lower layers in one list, and the special ones. Small nodes go under large ones.
function stacked(layers, order, x, y, width, height) {
  const [plain, before, special] = [new Int32Array(layers.length), [], []];
  let count = 0;
  for (let rank = 0; rank < layers.length; rank++) {
    const node = rank < order.length ? order[rank] : rank;
    if (layers[node] === ABSENT || x[node] < -60 || y[node] < -60 || x[node] > width + 60 || y[node] > height + 60) continue;
    if (layers[node] === BEHIND) plain[count++] = node;
    else (layers[node] === BEFORE ? before : special).push(node);
  }
  plain.set(before, count);
  return [plain.subarray(0, count + before.length), special];
}

export function place(scene, view) {
  const { places, states, theme, colouring, focus } = scene;
  const x = projected(places.x, view.widening * view.scale, view.width / 2 - view.x * view.scale);
  const y = projected(places.y, view.scale, view.height / 2 - view.y * view.scale);
  const accent = colouring ? theme.ink : theme.blue;
  const leading = leadingTies(scene);
  const stressed = stressedNodes(scene);
  const rare = rareNodes(scene);
  const { base, radii } = sizes(scene, view, stressed, leading, rare);
  const [styles, radius] = [stylesOf(scene, accent), (node) => radii[node]];

  const layers = new Uint8Array(states.length);
  for (const node of focus?.near ?? [...rare, ...(scene.targets ?? [])]) layers[node] = BEFORE;
  for (const node of stressed) layers[node] = SPECIAL;
  for (const node of nodesIn(states, null)) layers[node] = ABSENT;
  const [plain, special] = stacked(layers, scene.order ?? new Int32Array(0), x, y, view.width, view.height);
  special.sort((a, b) => leading.has(a) - leading.has(b) || (a === scene.subject) - (b === scene.subject));
  const tieColour = (node) => (colouring?.territories && scene.story.ties.length ? colouring.colours[colouring.groups[node] - 2] ?? theme.soft : accent);
  // How far a node reaches with its ring or points.
  const outer = (node) => (states[node] === "newcomer" ? 1.35 * radius(node) : radius(node) + (scene.tied.has(node) ? ringGap(radius(node)) + (base < 3 && radius(node) > 6 ? 4 : 1) : 0));
  return { x, y, base, radii, styles, radius, outer, style: (node) => styles[node], accent, tieColour, leading, stressed, special, lanes: [], plain };
}

export const ringGap = (radius) => clamp(radius * 0.42, 1.6, 7);

// Of many brokers, those who cover most and the latest are drawn in full, so that the others do not bury the network.
function leadingTies(scene) {
  const { tied, story, growing, focus, theme } = scene;
  if (tied.size <= FEW_TIES) return tied;
  const weights = new Map([...tied].map((node) => [node, 0]));
  for (const node of story.bridges.length ? story.bridges.flat() : scene.reach().through) if (weights.has(node)) weights.set(node, weights.get(node) + 1);
  const latest = [...new Set([...story.picks, ...growing])];
  const largest = [...tied].sort((a, b) => weights.get(b) - weights.get(a)).slice(0, theme.groups.length);
  return new Set([...largest, ...(latest.length <= 2 ? latest : []), ...(focus?.path ?? []).filter((node) => tied.has(node))]);
}

// Those that are drawn over everything else, never too small to see, and named first.
function stressedNodes({ states, tied, tags, path, looked, focus, colouring, known, targets, avoided }) {
  const few = (nodes, most = 12) => (nodes && (nodes.size ?? nodes.length) <= most ? nodes : []);
  const marked = [...nodesIn(states, "pick"), ...(colouring ? [] : nodesIn(states, "center"))];
  return new Set([
    ...tied, ...tags.keys(), ...few(path, 60), ...few(looked), ...few(marked, 60), ...few(known), ...few(targets, 30), ...few(avoided),
    ...(focus ? [focus.node, ...few(focus.path, 60)] : []),
  ]);
}

function nodesIn(values, value) {
  const nodes = [];
  for (let node = values.indexOf(value); node >= 0; node = values.indexOf(value, node + 1)) nodes.push(node);
  return nodes;
}

// The few that must stand out among thousands: the last red ones, or a tiny territory.
function rareNodes({ graph, story, states, colouring, targets }) {
  if (!colouring) return ["periphery", "center", ...(story.left < graph.size / 10 ? ["uncovered"] : [])].flatMap((state) => nodesIn(states, state));
  const tiny = colouring.territories && !targets ? colouring.entries.filter(({ count }) => count < Math.min(graph.size / 100, 100)) : [];
  return tiny.flatMap(({ group }) => nodesIn(colouring.groups, group));
}

function radiiOf(states, scales, weights, least, range) {
  const radii = new Float32Array(states.length);
  for (let node = 0, state = null, scale = 0; node < states.length; node++) {
    if (states[node] !== state) scale = scales.get((state = states[node])) ?? 0;
    radii[node] = (node < weights.length ? least + range * weights[node] : least) * scale;
  }
  return radii;
}

function sizes(scene, view, stressed, leading, rare) {
  const { graph, states, weights, colouring, places } = scene;
  const styles = nodeStyles(scene.theme);
  const unit = Math.sqrt(view.width * view.height);
  const room = graph.drawn ? roomPerNode(graph, view) : Infinity;
  const most = clamp(unit / (states.length <= 20 && graph.drawn ? 31 : 38), 10, 28);
  const [small, large] = [clamp(0.3 * room ** 0.68, 0.75, most / 2.4), clamp(2.6 * room ** 0.45, 5, 1.25 * most)];
  const base = weights ? small : clamp(0.34 * places.spacing * Math.min(view.widening, 1) * view.scale, Math.min(2.2, 1.3 * small), most);
  const scaleOf = ([state, { scale }]) => [state, colouring && state !== "newcomer" ? (weights ? 1 : 0.92) : scale];
  const radii = radiiOf(states, new Map(Object.entries(styles).map(scaleOf)), weights ?? new Float32Array(0), base, large - small);
  scene.sizes?.forEach((size, node) => (radii[node] *= size));
  for (const node of rare) radii[node] = Math.max(radii[node], 2.8);
  for (const node of [...(scene.targets ?? []), ...scene.avoided]) radii[node] = Math.max(radii[node], Math.min(3 * small, 5));
  if (scene.focus?.near.size < 500) for (const node of scene.focus.near) radii[node] = Math.max(radii[node], 2.6);
  for (const node of graph.drawn ? stressed : []) {
    const minor = scene.tied.has(node) && !leading.has(node);
    radii[node] = Math.max(radii[node], node === scene.subject ? 12.5 : minor ? 2.8 : scene.tied.has(node) ? (room < 20 ? 8.5 : 7) : 5.5);
  }
  return { base, radii };
}

function lookedUp(keys, table, length) {
  const found = new Array(length).fill(null);
  for (let node = 0, key = null, value = null; node < keys.length; node++) {
    if (keys[node] !== key) value = table.get((key = keys[node])) ?? null;
    found[node] = value;
  }
  return found;
}

// Nodes that look alike share one style object.
function stylesOf({ states, theme, colouring, depths, focus, tags, targets, avoided, subject, tied }, accent) {
  const byState = nodeStyles(theme);
  const filled = (fill) => ({ shape: "circle", fill, stroke: theme.paper, text: textOn(fill), width: 1.1 });
  const hollow = { shape: "circle", fill: theme.paper, stroke: theme.rim, dot: theme.edge, text: theme.soft };
  const styles = colouring
    ? lookedUp(colouring.groups, new Map([hollow, ...[theme.other, ...colouring.colours].map(filled)].entries()), states.length)
    : lookedUp(states, new Map(Object.entries(byState)), states.length);
  const vary = (nodes, changes) => {
    const variants = new Map();
    for (const node of nodes) {
      const style = styles[node];
      if (style && !variants.has(style)) variants.set(style, { ...style, ...changes(style) });
      styles[node] = variants.get(style);
    }
  };
  const allBut = (spared) => [...states.keys()].filter((node) => !spared(node));
  if (colouring) vary(nodesIn(states, "pick"), () => ({ shape: "diamond" }));
  else if (depths) for (const node of nodesIn(states, "plain")) styles[node] = { ...byState.plain, fill: theme.rings[depths[node] % theme.rings.length] };
  if (targets) {
    vary(targets, () => ({ shape: "square", stroke: theme.ink, width: 1.4 }));
    vary(allBut((node) => targets.has(node) || tied.has(node)), ({ fill }) => ({ fill: onRamp([fill, theme.paper], 0.55), text: theme.ink }));
  }
  vary(avoided, ({ dot, fill }) => ({ fill: theme.paper, stroke: dot ?? fill, text: theme.soft, width: 1.8 }));
  for (const node of tags.keys()) if (states[node]) styles[node] = node === subject ? { ...byState.newcomer, fill: accent } : byState[states[node]];
  if (focus) vary(allBut((node) => focus.near.has(node)), ({ shape }) => ({ alpha: FADED * (shape === "star" ? 3 : 1) }));
  return styles;
}
