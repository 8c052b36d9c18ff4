// The player: one set of controls over one to four pictures. Stepping, recolouring and searching never leave the browser.
//
// model/ turns a run and the user's choices into a scene. drawing/ paints it with the canvas or SVG of pens/, so that
// exports match the screen, and above 7,000 ties with WebGL. controls/ is the rest. vis-network only zooms and pans.

import { cardContent } from "./controls/card.js";
import { caption, paneTitle, sidePanel, spokenStep } from "./controls/panel.js";
import { Prediction } from "./controls/predict.js";
import { PeopleTable } from "./controls/table.js";
import { Tools } from "./controls/tools.js";
import { Transport, actionFor } from "./controls/transport.js";
import { clamp, counted, el, nounOf } from "./dom.js";
import { legendOf } from "./drawing/legend.js";
import { fontsLoaded } from "./pens/pens.js";
import { download, snapshot } from "./drawing/snapshot.js";
import { Graph } from "./model/graph.js";
import { dressedScene } from "./model/look.js";
import { hasNewcomer } from "./model/scene.js";
import { Stage } from "./stage.js";
import { THEMES, themeNameOf } from "./theme.js";

const bookmarks = new Map(); // where each player was, for when it is shown again after a visit to another page
let lastToken = null; // of the last request to go to a step; each is followed once

export class Player {
  // `app.trigger(event, value)` and `app.keep(state, value)` reach the app; a saved page has none.
  constructor(parent, app = { trigger() {}, keep() {} }) {
    Object.assign(this, { app, runs: [], clicks: [], step: 0, options: {} });
    this.prediction = new Prediction(this);
    this.transport = new Transport(this);
    this.tools = new Tools(this);
    this.card = el("aside", { class: "card", "aria-label": "The selection", hidden: "" });
    this.stage = new Stage([this.tools.element, this.card], (node, pane) => this.#clicked(node, pane), () => this.graph?.drawn === false && this.render());
    this.panel = el("aside", { class: "panel", tabindex: 0, "aria-label": "About this step" });
    this.spoken = el("p", { class: "spoken", role: "status" });
    this.root = el("section", { class: "player", tabindex: -1, "aria-label": "Algorithm player" }, this.stage.element, this.panel, this.transport.element, this.spoken);
    this.root.player = this;
    parent.append(this.root);
    // What stands above the player can come and go without an update.
    this.page = parent.host?.closest("[data-testid=stMainBlockContainer]");
    this.pageResizes = new ResizeObserver(() => requestAnimationFrame(() => this.#setHeight()));
    if (this.page) this.pageResizes.observe(this.page);
    this.#listen();
    fontsLoaded().then((late) => late && this.graph && this.render());
  }

  #listen() {
    this.listening = new AbortController();
    const on = (target, name, act) => target.addEventListener(name, act, { signal: this.listening.signal, capture: true });
    on(document, "keydown", (event) => {
      this.byPointer = false;
      const action = this.graph && actionFor(event, this);
      if (!action) return;
      event.preventDefault();
      action();
    });
    on(document, "pointerdown", (event) => {
      this.byPointer = true;
      this.leaving = Boolean(event.target.closest?.("a[href]"));
      if (!event.composedPath().includes(this.tools.element)) this.tools.close();
    });
    // After a mouse click, the space bar should play rather than press that button again.
    on(this.root, "click", (event) => event.detail && !event.target.closest("select, input[type=search], .people") && this.root.focus({ preventScroll: true }));
    on(this.root, "pointerleave", (event) => event.target === this.root && setTimeout(() => this.#shareLook(), 150));
    on(document, "focusin", (event) => event.composedPath().includes(this.root) || this.#shareLook());
    on(window, "resize", (event) => event.target === window && this.#setHeight());
    on(matchMedia("(prefers-color-scheme: dark)"), "change", () => this.render());
  }

  get panes() {
    return this.stage.panes;
  }

  // `graph`, `extras` and `runs` are { id, json }, parsed only when new. Whatever has not changed keeps its state.
  update({ graph, extras, runs, options }) {
    const [runIds, before] = [runs.map((run) => run.id).join(), this.options];
    const [newGraph, newRuns] = [graph.id !== this.graphId, runIds !== this.runIds];
    const newExtras = extras.filter(({ id }) => newGraph || !this.extraIds.has(id));
    const sameOptions = JSON.stringify(options) === JSON.stringify(before) && this.root.dataset.theme === themeNameOf(this.root);
    if (!newGraph && !newRuns && !newExtras.length && sameOptions) return;
    const left = this.graph ? {} : bookmarks.get(options.name) ?? {};
    const sought = options.start != null && options.start.token !== lastToken;
    if (sought) lastToken = options.start.token;
    Object.assign(this, { options, graphId: graph.id, runIds });
    if (newGraph) {
      const chosen = options.look ?? (left.graphId === graph.id ? left.chosen : {});
      Object.assign(this, { graph: new Graph(graph.json), chosen, selected: null, table: null, extraIds: new Set() });
      Object.assign(this, { sharedLook: "{}", clicks: [], echoes: [], wanted: new Set(options.unasked) });
      this.tools.close();
    }
    for (const { id, json } of newExtras) {
      Object.assign(this.graph, JSON.parse(json));
      this.extraIds.add(id);
    }
    if (newRuns) this.runs = runs.map((run) => JSON.parse(run.json));
    this.graph.learnNames(this.runs);
    this.#setHeight();
    const [run] = this.runs;
    this.table = run.table ? this.table ?? new PeopleTable(this) : null;
    for (const [name, holds] of Object.entries({ several: runs.length > 1 || options.bare || run.bare, still: this.lastStep === 0, tabled: run.table })) {
      this.root.classList.toggle(name, Boolean(holds));
    }
    if (newGraph || this.panes.length !== runs.length) this.stage.build(this.graph, runs.length);
    if (sought || ((newRuns || newGraph) && (options.story == null || options.story !== before.story))) {
      this.transport.pause();
      this.prediction.reset();
      this.step = sought ? (options.start.step < 0 ? this.lastStep : options.start.step) : left.story === options.story ? left.step ?? 0 : 0;
      // Someone who chose an algorithm with the mouse wants the arrow keys next.
      if (this.byPointer && options.keys && document.activeElement?.role === "combobox") this.root.focus({ preventScroll: true });
    }
    this.step = Math.min(this.step, this.lastStep);
    if (options.selected !== undefined && (newGraph || options.selected !== before.selected) && this.#isNews(options.selected)) {
      this.selected = options.selected;
      this.#showSelection(false);
    } else this.render();
  }

  // Whether the page's selection is its own doing, rather than the late echo of a click here.
  #isNews(selected) {
    const echo = this.echoes.indexOf(selected);
    this.echoes = echo < 0 ? [] : this.echoes.slice(echo + 1);
    return echo < 0;
  }

  // Unless told otherwise, it fills the rest of the window, so that the controls need no scrolling. Given room, it can `leave` some.
  #setHeight() {
    if (!this.root.isConnected || document.fullscreenElement) return;
    const above = this.root.getBoundingClientRect().top - (this.page ?? document.documentElement).getBoundingClientRect().top;
    const rest = innerHeight - above - 12;
    const height = Math.max(Math.min(rest - (this.options.leave ?? 0), 0.65 * innerWidth), this.lastStep ? 440 : clamp(rest, 380, 440));
    this.root.style.setProperty("--height", this.options.height ?? `${Math.floor(height)}px`);
  }

  // Side by side, runs advance a tie at a time, so that their picks line up.
  #frameOf(run) {
    return this.runs.length > 1 ? run.rounds[Math.min(this.step, run.rounds.length - 1)] : this.step;
  }

  get lastStep() {
    return Math.max(...this.runs.map((run) => (this.runs.length > 1 ? run.rounds : run.frames).length)) - 1;
  }

  render(animate = false) {
    const { graph, runs, options, chosen, selected } = this;
    const theme = THEMES[(this.root.dataset.theme = themeNameOf(this.root))];
    const scenes = runs.map((run) => dressedScene(graph, run, this.#frameOf(run), { theme, chosen, selected, widening: this.stage.widening }));
    const several = runs.length > 1;
    this.prediction.offer(!several && graph.drawn && runs[0].frames.some((frame) => frame.accept));
    this.want([...Object.values(scenes[0].look), ...graph.quick.filter((name) => selected != null && name === "betweenness")]);

    runs.forEach((run, place) => {
      const [pane, { story }] = [this.panes[place], scenes[place]];
      pane.title.replaceChildren(...paneTitle(graph, run, story, { titled: several || options.bare, several, first: !place }));
      pane.caption.replaceChildren(...(several || options.bare ? caption(graph, run, story) : []));
      pane.element.setAttribute("aria-label", `${run.title}, on a network of ${counted(graph.size, nounOf(run))}`);
    });
    const more = { best: options.best, note: options.note, act: (name) => this.app.trigger("action", name), question: this.prediction.card(scenes[0].story) };
    this.#fillPanel(this.root.classList.contains("several") ? [] : sidePanel(scenes[0], runs[0], more));
    this.#showCard(scenes[this.selectedPane] ?? scenes[0]);
    this.tools.show(scenes[0].look);
    const position = this.transport.show();
    this.stage.show(scenes, legendOf(scenes, runs), hasNewcomer(runs[0]), animate);
    this.table?.show();

    const spoken = runs.map((run, place) => (several ? `${run.title}: ` : "") + spokenStep(run, scenes[place].story));
    const announcement = [this.prediction.feedback, this.lastStep ? `${position}.` : "", ...spoken].join(" ").trim();
    if (this.spoken.textContent !== announcement) this.spoken.textContent = announcement;
    this.root.dataset.step = this.step;
    this.#remember();
  }

  // The table stays in place, or it would lose its scroll position.
  #fillPanel(parts) {
    for (const child of [...this.panel.children]) if (child !== this.table?.element) child.remove();
    this.panel.prepend(...parts);
    if (this.table && !this.table.element.isConnected) this.panel.append(this.table.element);
  }

  #showCard(scene) {
    this.card.hidden = !scene.focus;
    if (scene.focus) this.card.replaceChildren(...cardContent(scene, this));
  }

  #remember() {
    const { name, story, link } = this.options;
    bookmarks.set(name, { story, step: this.step, graphId: this.graphId, chosen: this.chosen });
    // Browsers limit how often the address may change, so a drag of the scrubber writes it once.
    clearTimeout(this.linkTimer);
    if (!link?.network && !link?.find) return;
    this.linkTimer = setTimeout(() => {
      const url = new URL(location.href);
      url.search = new URLSearchParams({ ...link, ...(this.step && { step: this.step }) });
      if (this.root.isConnected && url.href !== location.href) history.replaceState(history.state, "", url);
    }, 120);
  }

  go(step, feedback = "") {
    const target = clamp(step, 0, this.lastStep);
    const forward = target === this.step + 1;
    this.step = target;
    Object.assign(this.prediction, { feedback, missed: false });
    this.render(forward);
  }

  choose(chosen) {
    this.chosen = chosen;
    this.render();
  }

  // The app needs the look only for its own exports, so it hears of it when the user turns away from the picture.
  // Not on the way to another page: Streamlit would come back to this one.
  #shareLook() {
    if (!this.graph || this.leaving || JSON.stringify(this.chosen) === this.sharedLook) return;
    this.sharedLook = JSON.stringify(this.chosen);
    this.app.keep("look", { network: this.graph.fingerprint, chosen: this.chosen });
  }

  // Whether the app could send an extra that has not come yet.
  lacks(name) {
    return this.graph.later.includes(name) && !this.graph[name];
  }

  want(names) {
    const news = names.filter((name) => this.lacks(name) && !this.wanted.has(name));
    if (!news.length) return;
    for (const name of news) this.wanted.add(name);
    this.app.keep("wanted", { network: this.graph.fingerprint, names: [...this.wanted] });
    queueMicrotask(() => this.graph && this.selected != null && this.render());
  }

  colourOf(node) {
    const style = this.panes[0].layout?.style(node);
    return style?.dot ?? style?.fill;
  }

  // `closer` zooms in on the node. Otherwise the view moves only if the node is out of sight.
  select(node, { closer = false, pane = 0 } = {}) {
    const changed = node !== this.selected;
    Object.assign(this, { selected: node, selectedPane: pane });
    this.#showSelection(closer);
    if (!changed || this.options.clicks !== "select") return;
    const member = node === this.graph.size ? null : node;
    this.echoes.push(member);
    this.report(member);
  }

  #showSelection(closer) {
    const { selected, card, stage } = this;
    const { layout, element } = this.panes[this.selectedPane] ?? this.panes[0];
    // The card keeps to the side that the node is not on.
    const x = element.getBoundingClientRect().left - stage.element.getBoundingClientRect().left + layout?.x[selected];
    card.classList.toggle("right", !closer && x > 0 && x < 0.42 * stage.element.clientWidth);
    this.render();
    if (layout && this.panes[0].scene.focus) stage.goTo(selected, closer, card);
  }

  #clicked(node, pane) {
    if (!this.graph.drawn) return;
    const member = node != null && node < this.graph.size;
    if (member && this.prediction.awaited) this.prediction.guess(node);
    else if (member && this.options.clicks === "act") this.report(node);
    else if (node != null || this.selected != null) this.select(node === this.selected ? null : node, { pane: this.panes.indexOf(pane) });
  }

  // Streamlit drops an event that another overtakes, so recent clicks are sent again, numbered.
  report(node, button = null) {
    this.clicks = [...this.clicks.slice(-19), [Math.max(Date.now(), (this.clicks.at(-1)?.[0] ?? 0) + 1), node, button]];
    this.app.trigger("clicks", this.clicks);
  }

  save(format) {
    this.panes.forEach(({ scene, view, reserved }, place) => {
      const run = this.runs[place];
      const title = [run.title, !scene.story.done && `step ${this.step} of ${this.lastStep}`, !this.graph.drawn && `a summary of ${counted(this.graph.size, nounOf(run))}`];
      const words = { title: title.filter(Boolean).join(", "), sentence: run.table ? "" : spokenStep(run, scene.story) };
      const name = `netbuild-${run.key}${this.lastStep ? `-step-${this.step}` : ""}.${format}`;
      download(snapshot(format, scene, view, { legend: legendOf([scene], [run]), reserved, ...words }), name);
    });
  }

  destroy() {
    this.transport.pause();
    clearTimeout(this.linkTimer);
    this.listening.abort();
    this.pageResizes.disconnect();
    this.stage.destroy();
    this.graph = null;
    this.root.remove();
  }
}
