// All that is known of the selected node.

import { counted, el, iconButton, nounOf, number, shown } from "../dom.js";

const PATH_LISTED = 7;

function facts(rows) {
  const known = rows.filter(([, value]) => value);
  return known.length > 0 && el("dl", {}, ...known.flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]));
}

// `player` is asked for what is missing, and told of a click on a name.
export function cardContent(scene, player) {
  const { graph, focus: { node, path }, subject } = scene;
  const reach = scene.reach();
  const header = el("header", {}, el("h3", {}, graph.names[node] ?? "The newcomer"), iconButton("close", "Close", () => player.select(null)));
  const hops = reach.hops.filter((value) => value > 0);
  const unreached = graph.size - hops.length - (subject < graph.size);
  const fromSubject = node === subject && [
    ["New ties", number(scene.story.ties.length)],
    ["Farthest", hops.length > 0 && counted(hops.reduce((a, b) => Math.max(a, b), 0), "hop")],
    ["Average", hops.length > 0 && `${shown(hops.reduce((a, b) => a + b, 0) / hops.length)} hops`],
    ["Out of reach", unreached > 0 && number(unreached)],
  ];
  if (node === graph.size) return [header, facts(fromSubject)];

  const { piece, eccentricity, closeness } = graph.profile(node);
  const measure = () => el("button", { type: "button", class: "link", onclick: () => player.want(["betweenness"]) }, "measure");
  const betweenness = graph.betweenness ? graph.betweenness[node].toFixed(3) : player.lacks("betweenness") && (player.wanted.has("betweenness") ? "…" : measure());
  const covered = reach.hops[node] === 1 && reach.through.reduce((sum, contact) => sum + (contact === node), 0);
  const measures = [
    ...(fromSubject || []), ["Territory", covered > 0 && counted(covered, nounOf(player.runs[0]))],
    ["Ties", number(graph.degrees[node])], ["In a piece of", piece > 1 && piece < graph.size && number(piece)],
    ["Eccentricity", piece > 1 && String(eccentricity)], ["Closeness", closeness.toFixed(3)], ["Betweenness", betweenness],
  ];
  const link = (stop) => el("button", { type: "button", class: "link", onclick: () => player.select(stop) }, graph.names[stop] ?? "newcomer");
  const stops = path.length > PATH_LISTED ? [...path.slice(0, 3).map(link), "…", ...path.slice(-3).map(link)] : path.map(link);
  const buttons = (player.options.buttons ?? []).map((label) => el("button", { type: "button", onclick: () => player.report(node, label) }, label));
  return [
    header,
    ...scene.roles(node).map((text) => el("p", { class: "role" }, text)),
    buttons.length > 0 && el("p", { class: "offers" }, ...buttons),
    facts(graph.attributes.filter(({ echoes }) => !echoes.includes(node)).map(({ name, values }) => [name, shown(values[node])])),
    facts(measures),
    path.length > 2 && el("p", { class: "route" }, el("strong", {}, `${counted(path.length - 1, "hop")}: `), ...stops.reverse().flatMap((stop, at) => (at ? [" → ", stop] : stop))),
  ].filter(Boolean);
}
