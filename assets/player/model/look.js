// How a scene is dressed: the user's choices of colour, size and layout, and the selected node.

import { clamp, span } from "../dom.js";
import { colourChoices, colouring, defaultColour } from "./colourings.js";
import { pathToSubject, networkScene } from "./scene.js";
import { summaryScene } from "./summary.js";

const SIZED_ABOVE = 50; // nodes

// For each of the menu's fields, the [key, title] pairs on offer.
export function choicesFor(graph, run) {
  const offered = (name) => Boolean(graph[name]) || graph.later.includes(name);
  return {
    colour: colourChoices(graph, run),
    size: [
      ["same", "All the same"], ["ties", "Ties"], offered("closeness") && ["closeness", "Closeness"], offered("betweenness") && ["betweenness", "Betweenness"],
      ...graph.attributes.filter(({ numeric }) => numeric).map(({ name }) => [`attribute:${name}`, name]),
    ].filter(Boolean),
    layout: [graph.given && ["given", "The file's positions"], offered("arranged") && ["arranged", "By community"]].filter(Boolean),
  };
}

// What the user chose where this run offers it, else the default.
function settled(graph, run, story, chosen) {
  const defaults = { colour: defaultColour(graph, run, story), size: graph.size > SIZED_ABOVE ? "ties" : "same", layout: graph.given && !graph.given.scatter ? "given" : "arranged" };
  const choices = choicesFor(graph, run);
  return Object.fromEntries(Object.entries(defaults).map(([field, key]) => [field, choices[field].some(([each]) => each === chosen[field]) ? chosen[field] : key]));
}

// Each node's weight, from 0 to 1, and the nodes from the lightest up.
function sizing(graph, key) {
  const values = graph.attributes.find(({ name }) => key === `attribute:${name}`)?.values ?? graph[key] ?? graph.degrees;
  if (graph.sizing?.values !== values) {
    const [least, most] = span(values);
    // A tie or two more must not make a giant.
    const range = values === graph.degrees ? Math.max(most - least, 16) : most - least;
    const shares = Float32Array.from(values, (value) => (range > 0 ? ((value ?? least) - least) / range : 0.1));
    // Where most values are middling, as with closeness, the scale bends so that the middle node stays small.
    const power = clamp(Math.log(0.27) / Math.log(Math.min(shares.slice().sort()[values.length >> 1], 0.9)), 0.6, 2.5);
    const weights = shares.map((share) => share ** power);
    // Equals are shuffled, or all labels would go to one corner of a grid.
    const order = Int32Array.from(values.keys()).sort((a, b) => weights[a] - weights[b] || graph.degrees[a] - graph.degrees[b] || ((a * 0.618034) % 1) - ((b * 0.618034) % 1));
    graph.sizing = { values, weights, order };
  }
  return graph.sizing;
}

// A selected node, with those next to it and its path to the subject.
function focusOn(scene, node) {
  const { graph, story, subject, known } = scene;
  const path = pathToSubject(scene, node);
  const partners = story.bridges.filter((pair) => pair.includes(node)).flat();
  const around = node < graph.size ? graph.neighbours(node) : [];
  return { node, path, around, near: new Set([node, ...around, ...path, ...partners, ...(node === subject ? [...story.ties, ...known] : [])]) };
}

// The scene of one frame, ready to paint.
export function dressedScene(graph, run, index, { theme, chosen, selected = null, widening = 1 }) {
  if (!graph.drawn) return Object.assign(summaryScene(graph, run, index, widening), { theme, look: {} });
  const scene = networkScene(graph, run, index);
  const look = settled(graph, run, scene.story, chosen);
  const { weights, order } = sizing(graph, look.size);
  graph.places = graph[look.layout] ?? graph.places;
  return Object.assign(scene, {
    theme, look, order, places: graph.places, weights: look.size === "same" ? null : weights,
    colouring: colouring(look.colour, scene, run, theme, selected),
    focus: scene.states[selected] ? focusOn(scene, selected) : null,
  });
}
