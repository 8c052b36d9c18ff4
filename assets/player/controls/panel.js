// The words beside a picture: why this step, progress, S so far, the pseudocode and the verdict.

import { counted, el, nounOf, number } from "../dom.js";

const TIES_LISTED = 24;

function meter(graph, run, story) {
  if (run.sides) return diameterTrack(run, story);
  if (story.left == null) return null;
  const done = graph.size - story.left;
  // Rounded down, so that 100% means everyone.
  const percent = Math.floor((1000 * done) / graph.size) / 10;
  const share = `${number(done)} of ${number(graph.size)} (${percent >= 99 ? percent : Math.floor(percent)}%)`;
  const label = run.goal === "diameter" ? `Within ${counted(run.delta, "hop")} of everyone` : "Covered";
  return el("div", { class: "meter" },
    run.goal === "diameter" && diameterTrack(run, story),
    el("div", { class: "row" }, el("span", {}, label), el("strong", { class: "share" }, share)),
    el("div", { class: "bar" }, el("i", { style: `width:${(100 * done) / graph.size}%` })));
}

function diameterTrack(run, story) {
  // Two networks with no tie between them have no diameter yet.
  const first = run.frames.find((frame) => frame.diameter != null)?.diameter;
  const text = story.diameter == null ? "not connected" : `${first === story.diameter ? "" : `${first} → `}${story.diameter}`;
  return el("div", { class: "row" }, el("span", {}, `Diameter (target ${run.delta})`), el("strong", { class: "diameter" }, text));
}

// Each tie as the nodes that name it: its far end, or both ends if two networks merge.
const tiesOf = (story) => [...story.ties.map((node) => [node]), ...story.bridges];

function tieList({ graph, story, colouring, theme }, run) {
  const ties = tiesOf(story);
  const hidden = Math.max(ties.length - TIES_LISTED, 0);
  const chip = (ends) => {
    const text = ends.map((node) => graph.names[node]).join(" – ");
    const fresh = story.picks.includes(ends[0]) || story.frame.bridges?.includes(ends);
    const style = colouring?.territories && `--tie:${colouring.colours[colouring.groups[ends[0]] - 2] ?? theme.other}`;
    return el("li", { class: fresh && "new", title: text, style }, text);
  };
  return el("div", { class: "ties" },
    el("div", { class: "row" }, el("span", {}, run.sides ? "New ties" : "S, the newcomer's ties"), el("strong", {}, number(ties.length))),
    el("ul", {}, hidden > 0 && el("li", { class: "quiet" }, `${number(hidden)} earlier`), ...ties.slice(hidden).map(chip),
      !ties.length && el("li", { class: "quiet" }, "none yet")));
}

function pseudocode(run, story) {
  const lines = run.pseudocode.map((line, at) => el("li", { "aria-current": at === story.frame.line && "step" }, line));
  return el("div", {}, el("ol", { class: "code", "aria-label": "Pseudocode" }, ...lines), el("p", { class: "glossary" }, run.glossary));
}

function verdictCard(verdict, best, act) {
  return el("div", { class: `verdict ${verdict.met ? "met" : "missed"}` },
    el("strong", { class: "headline" }, verdict.headline),
    el("ul", {}, ...verdict.checks.map(([holds, text]) => el("li", { class: holds ? "yes" : holds === false ? "no" : "fact" }, text))),
    best?.text && el("p", { class: "best" }, best.text),
    best?.action && el("button", { type: "button", class: "action", onclick: () => act("best") }, best.action));
}

export function spokenStep(run, story) {
  const verdict = story.done && run.verdict;
  return verdict ? [story.frame.text, verdict.headline, ...verdict.checks.map(([, text]) => text)].join(" ") : story.frame.text;
}

export function sidePanel(scene, run, { best, note, act, question }) {
  const { graph, story } = scene;
  const facts = run.facts && el("dl", { class: "facts" }, ...run.facts.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", { title: value }, value))));
  if (run.table) return [facts];
  return [
    el("header", {}, el("h2", {}, run.title), el("span", {}, run.idea)),
    question ?? (story.done && run.verdict ? verdictCard(run.verdict, best, act) : el("p", { class: "reason" }, story.frame.text)),
    note && el("p", { class: "note" }, note),
    meter(graph, run, story),
    (story.left != null || run.sides) && tieList(scene, run),
    facts,
    run.pseudocode && pseudocode(run, story),
  ].filter(Boolean);
}

export function paneTitle(graph, run, story, { titled, several, first }) {
  return [
    titled && el("h2", { style: `--colour:${run.colour ?? "var(--blue)"}` }, run.title),
    several && el("span", { class: "tally" }, counted(tiesOf(story).length, "tie")),
    !graph.drawn && first && el("span", { class: "badge" }, `A summary of ${counted(graph.size, nounOf(run))}`),
  ].filter(Boolean);
}

// The short form, under each of several pictures.
export function caption(graph, run, story) {
  const verdict = story.done && run.verdict;
  const misses = verdict ? verdict.checks.filter(([holds]) => holds === false).map(([, text]) => text) : [];
  const text = !verdict ? story.frame.text : verdict.met || !misses.length ? [verdict.headline, ...misses].join(" ") : misses.join(" ");
  return [
    el("p", { class: `reason ${verdict ? (verdict.met ? "met" : "missed") : ""}` }, text),
    meter(graph, run, story),
  ].filter(Boolean);
}
