// All that is known of the selected node.

import { counted, el, iconButton, nounOf, number, shown } from "../dom.js";

const PATH_LISTED = 7;

function facts(rows) {
  const known = rows.filter(([, value]) => value);
  return known.length > 0 && el("dl", {}, ...known.flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]));
}

// From the subject on, with each tie's length where lengths count.
function route({ graph, measure, reach }, path, player) {
  const { distance, before } = reach();
  const stop = (node) => [
    before[node] >= 0 && (measure.against ? " ← " : " → "),
    el("button", { type: "button", class: "link", onclick: () => player.select(node) }, graph.names[node] ?? "newcomer"),
    before[node] >= 0 && !measure.hops && el("small", {}, ` +${distance[node] - distance[before[node]]}`),
  ];
  const stops = path.map(stop).reverse();
  if (stops.length > PATH_LISTED) stops.splice(3, stops.length - 6, [measure.against ? " ← …" : " → …"]);
  return el("p", { class: "route" }, el("strong", {}, `${measure.hops ? counted(distance[path[0]], "hop") : `Distance ${number(distance[path[0]])}`}: `), ...stops.flat());
}

// `player` is asked for what is missing, and told of a click on a name.
export function cardContent(scene, player) {
  const { graph, focus: { node, path }, subject, measure } = scene;
  const reach = scene.reach();
  const header = el("header", {}, el("h3", {}, graph.names[node] ?? "The newcomer"), iconButton("close", "Close", () => player.select(null)));
  const hops = reach.distance.filter((value) => value > 0);
  const far = (value) => (measure.hops ? counted(value, "hop") : number(value));
  const unreached = graph.size - hops.length - (subject < graph.size);
  const fromSubject = node === subject && [
    ["New ties", number(scene.story.ties.length)],
    ["Farthest", hops.length > 0 && far(hops.reduce((a, b) => Math.max(a, b), 0))],
    ["Average", hops.length > 0 && `${shown(hops.reduce((a, b) => a + b, 0) / hops.length)}${measure.hops ? " hops" : ""}`],
    ["Out of reach", unreached > 0 && number(unreached)],
  ];
  if (node === graph.size) return [header, facts(fromSubject)];

  const { piece, eccentricity, closeness } = graph.profile(node);
  const offer = () => el("button", { type: "button", class: "link", onclick: () => player.want(["betweenness"]) }, "measure");
  const betweenness = graph.betweenness ? graph.betweenness[node].toFixed(3) : player.lacks("betweenness") && (player.wanted.has("betweenness") ? "…" : offer());
  const covered = reach.distance[node] === 1 && reach.through.reduce((sum, contact) => sum + (contact === node), 0);
  const inHops = measure.lengths ? " (hops)" : "";
  const measures = [
    ...(fromSubject || []), ["Territory", covered > 0 && counted(covered, nounOf(player.runs[0]))],
    ["Ties", number(graph.degrees[node])], ["In a piece of", piece > 1 && piece < graph.size && number(piece)],
    [`Eccentricity${inHops}`, piece > 1 && String(eccentricity)], [`Closeness${inHops}`, closeness.toFixed(3)], ["Betweenness", betweenness],
  ];
  const buttons = (player.options.buttons ?? []).map((label) => el("button", { type: "button", onclick: () => player.report(node, label) }, label));
  return [
    header,
    ...scene.roles(node).map((text) => el("p", { class: "role" }, text)),
    reach.distance[node] > 1 && route(scene, path, player),
    buttons.length > 0 && el("p", { class: "offers" }, ...buttons),
    facts(graph.attributes.filter(({ echoes }) => !echoes.includes(node)).map(({ name, values }) => [name, shown(values[node])])),
    facts(measures),
  ].filter(Boolean);
}
