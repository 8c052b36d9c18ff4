// The player: one set of controls over one to four panes. Stepping never leaves the browser.

import { caption, legendItems, sidePanel, spokenStep } from "./controls/panel.js";
import { Prediction } from "./controls/predict.js";
import { ICONS, clamp, counted, el, iconButton, number } from "./dom.js";
import { Pane } from "./drawing/pane.js";
import { saveSnapshot } from "./drawing/snapshot.js";
import { networkScene } from "./model/scene.js";
import { summaryScene } from "./model/summary.js";
import { THEMES, themeNameOf } from "./theme.js";

const SPEEDS = [0.5, 1, 2, 4];
const STEP_MILLISECONDS = 1700;

export class Player {
  // `send(event, value)` reaches the app; a saved page has none.
  constructor(parent, send = () => {}) {
    Object.assign(this, { send, panes: [], runs: [], clicks: [], step: 0, timer: null, cameraTouched: false, options: {} });
    this.prediction = new Prediction(this);
    this.#build();
    parent.append(this.root);
    this.root.player = this;
    this.listening = new AbortController();
    document.addEventListener("keydown", (event) => this.#onKey(event), { signal: this.listening.signal });
    document.addEventListener("pointerdown", () => (this.byPointer = true), { signal: this.listening.signal, capture: true });
    addEventListener("resize", () => this.#setHeight(), { signal: this.listening.signal });
    // What stands above the player can come and go without an update.
    this.page = parent.host?.closest("[data-testid=stMainBlockContainer]");
    this.pageResizes = new ResizeObserver(() => requestAnimationFrame(() => this.#setHeight()));
    if (this.page) this.pageResizes.observe(this.page);
    document.fonts.ready.then(() => this.graph && this.render());
  }

  #build() {
    this.buttons = {
      first: iconButton("first", "First step", () => this.jump(0)),
      back: iconButton("back", "Back", () => this.jump(this.step - 1)),
      play: iconButton("play", "Play", () => this.togglePlay()),
      next: iconButton("next", "Next", () => this.jump(this.step + 1)),
      last: iconButton("last", "Last step", () => this.jump(this.lastStep)),
    };
    this.scrubber = el("input", { type: "range", min: 0, "aria-label": "Step", oninput: () => this.jump(Number(this.scrubber.value)) });
    this.parting = el("button", { type: "button", class: "parting", onclick: () => this.jump(this.options.parting) }, "they part here");
    this.counter = el("span", { class: "counter" });
    this.speed = el("select", { "aria-label": "Speed" }, ...SPEEDS.map((speed) => el("option", { value: speed, selected: speed === 1 && "" }, `${speed}×`)));
    this.predictSwitch = el("input", { type: "checkbox", onchange: () => { this.prediction.reset(); this.jump(this.step); } });
    this.predictLabel = el("label", { class: "switch" }, this.predictSwitch, "Predict the next pick");
    this.transport = el("div", { class: "transport" }, el("div", { class: "buttons" }, ...Object.values(this.buttons)),
      el("div", { class: "track" }, this.scrubber, this.parting), this.counter, this.speed, this.predictLabel);

    const save = (format) => el("button", { type: "button", class: "text", title: `Save this step as ${format.toUpperCase()}`, onclick: () => this.save(format) }, format.toUpperCase());
    this.tools = el("div", { class: "tools" },
      iconButton("zoomIn", "Zoom in", () => this.zoom(1.35)), iconButton("zoomOut", "Zoom out", () => this.zoom(1 / 1.35)),
      iconButton("fit", "Fit to view", () => this.fit()),
      document.fullscreenEnabled && iconButton("full", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen())),
      save("png"), save("svg"));
    this.grid = el("div", { class: "panes" });
    this.legend = el("ul", { class: "legend", "aria-label": "Legend" });
    this.panel = el("aside", { class: "panel", tabindex: 0, "aria-label": "About this step" });
    this.spoken = el("p", { class: "spoken", role: "status" });
    this.root = el("section", { class: "player", tabindex: -1, "aria-label": "Algorithm player" },
      el("div", { class: "stage" }, this.grid, this.legend, this.tools), this.panel, this.transport, this.spoken);
    // After a mouse click, the space bar should play rather than press that button again.
    this.root.addEventListener("click", (event) => {
      if (event.detail && !event.target.closest("select")) this.root.focus({ preventScroll: true });
    });
  }

  // `graph` and `runs` are { id, json }, parsed only when new. Whatever has not changed keeps its state.
  update({ graph, runs, options }) {
    const runIds = runs.map((run) => run.id).join();
    const [newGraph, newRuns, firstTime] = [graph.id !== this.graphId, runIds !== this.runIds, !this.graph];
    const sought = options.start != null && options.start.token !== Player.lastToken;
    if (sought) Player.lastToken = options.start.token;
    const sameStory = options.story != null && options.story === this.options.story;
    Object.assign(this, { options, graphId: graph.id, runIds });
    if (newGraph) Object.assign(this, { graph: JSON.parse(graph.json), clicks: [] });
    if (newRuns) this.runs = runs.map((run) => JSON.parse(run.json));
    if (this.graph.mode === "summary" && (newGraph || newRuns)) {
      for (const key of ["names", "degrees"]) this.graph[key] = Object.assign({}, ...this.runs.map((run) => run[key]));
    }
    this.#setHeight();
    this.root.classList.toggle("several", runs.length > 1 || Boolean(options.bare));
    this.root.classList.toggle("still", this.lastStep === 0);
    if (newGraph || this.panes.length !== runs.length) this.#buildPanes();
    if (sought || (newRuns && !sameStory)) {
      this.pause();
      this.prediction.reset();
      this.step = sought ? (options.start.step < 0 ? this.lastStep : options.start.step) : this.#bookmark(firstTime);
      // Someone who chose an algorithm with the mouse wants the arrow keys next.
      if (this.byPointer && options.keys && document.activeElement?.role === "combobox") this.root.focus({ preventScroll: true });
    }
    this.step = Math.min(this.step, this.lastStep);
    this.render();
  }

  // Unless told otherwise, it fills the rest of the window, so that the controls need no scrolling.
  #setHeight() {
    if (!this.root.isConnected || document.fullscreenElement) return;
    const above = this.root.getBoundingClientRect().top - (this.page ?? document.documentElement).getBoundingClientRect().top;
    this.root.style.setProperty("--height", this.options.height ?? `${Math.max(Math.floor(Math.min(innerHeight - above - 12, 0.65 * innerWidth)), 440)}px`);
  }

  // A player that is shown again, after a visit to another page, goes on where it was.
  #bookmark(firstTime) {
    const left = Player.bookmarks.get(this.options.name);
    return firstTime && left && left.story === this.options.story ? left.step : 0;
  }

  static bookmarks = new Map();
  static lastToken = null; // of the last request to go to a step; each is followed once

  #buildPanes() {
    this.panes.forEach((pane) => pane.destroy());
    this.cameraTouched = false;
    this.panes = this.runs.map(() => Object.assign(new Pane(this.graph, this), { title: el("div", { class: "title" }), caption: el("div", { class: "caption" }) }));
    this.grid.dataset.count = this.panes.length;
    this.grid.replaceChildren(...this.panes.map((pane) => el("div", { class: "pane" }, pane.title, pane.element, pane.caption)));
    this.panes.forEach((pane) => pane.resize());
  }

  // Side by side, runs advance a tie at a time, so that their picks line up.
  #frameOf(run, step) {
    return this.runs.length > 1 ? run.rounds[Math.min(step, run.rounds.length - 1)] : step;
  }

  get lastStep() {
    return Math.max(...this.runs.map((run) => (this.runs.length > 1 ? run.rounds : run.frames).length)) - 1;
  }

  get #legend() {
    return [...new Map(this.runs.flatMap((run) => run.legend))];
  }

  render(animate = false) {
    const { graph, runs, step, lastStep, options } = this;
    const theme = (this.root.dataset.theme = themeNameOf(this.root));
    const several = runs.length > 1;
    const predictable = !several && graph.mode === "drawn" && runs[0].frames.some((frame) => frame.accept);
    this.predictLabel.hidden = !predictable;
    if (!predictable) this.predictSwitch.checked = false;
    this.legend.replaceChildren(...legendItems(this.#legend, THEMES[theme]));

    const spoken = runs.map((run, place) => {
      const pane = this.panes[place];
      const scene = (graph.mode === "summary" ? summaryScene : networkScene)(graph, run, this.#frameOf(run, step));
      const { story } = scene;
      pane.title.replaceChildren(...[
        (several || options.bare) && el("h2", { style: `--colour:${run.colour ?? "var(--blue)"}` }, run.title),
        several && el("span", { class: "tally" }, counted(story.ties.length, "tie")),
        graph.mode === "summary" && !place && el("span", { class: "badge" }, `A summary of ${number(graph.size)} nodes`),
      ].filter(Boolean));
      if (several || options.bare) pane.caption.replaceChildren(...caption(graph, run, story));
      else {
        pane.caption.replaceChildren();
        this.panel.replaceChildren(...sidePanel(graph, run, story, { best: options.best, note: options.note, act: (name) => this.send("action", name), question: this.prediction.card(story) }));
      }
      pane.element.setAttribute("aria-label", `${run.title}, on a network of ${counted(graph.size, "node")}`);
      pane.show(scene, THEMES[theme], animate);
      return (several ? `${run.title}: ` : "") + spokenStep(run, story);
    });

    const position = `Step ${number(step)} of ${number(lastStep)}`;
    const announcement = [this.prediction.feedback, lastStep ? `${position}.` : "", ...spoken].join(" ").trim();
    if (this.spoken.textContent !== announcement) this.spoken.textContent = announcement;
    this.counter.textContent = position;
    Object.assign(this.scrubber, { max: lastStep, value: step });
    this.scrubber.setAttribute("aria-valuetext", position);
    this.parting.hidden = options.parting == null;
    this.parting.style.setProperty("--at", options.parting / lastStep);
    this.parting.classList.toggle("here", step === options.parting);
    for (const [name, idle] of Object.entries({ first: !step, back: !step, next: step === lastStep, last: step === lastStep })) {
      this.buttons[name].setAttribute("aria-disabled", idle);
    }
    this.root.dataset.step = step;
    this.#remember();
  }

  #remember() {
    const { name, story, link } = this.options;
    Player.bookmarks.set(name, { story, step: this.step });
    // Browsers limit how often the address may change, so a drag of the scrubber writes it once.
    clearTimeout(this.linkTimer);
    if (!link?.network) return;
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

  jump(step) {
    this.pause();
    this.go(step);
  }

  togglePlay() {
    if (this.timer) return this.pause();
    const advance = () => {
      if (!this.prediction.awaited) this.go(this.step + 1);
      if (this.step === this.lastStep || this.prediction.awaited) this.pause();
      else wait();
    };
    const wait = () => this.#setTimer(setTimeout(advance, STEP_MILLISECONDS / Number(this.speed.value)));
    if (this.step < this.lastStep) return advance();
    this.go(0);
    return wait();
  }

  pause() {
    clearTimeout(this.timer);
    this.#setTimer(null);
  }

  #setTimer(timer) {
    if (Boolean(timer) !== Boolean(this.timer)) {
      this.buttons.play.firstChild.firstChild.setAttribute("d", ICONS[timer ? "pause" : "play"]);
      for (const name of ["aria-label", "title"]) this.buttons.play.setAttribute(name, timer ? "Pause" : "Play");
    }
    this.timer = timer;
  }

  fit() {
    this.cameraTouched = false;
    this.panes.forEach((pane) => pane.fit());
  }

  zoom(factor, across = 0, down = 0) {
    const { x, y, scale } = this.panes[0].view;
    this.cameraTouched = true;
    this.panes.forEach((pane) => pane.look({ x: x + across / scale, y: y + down / scale, scale: clamp(scale * factor, 0.001, 10) }));
  }

  cameraMoved(source) {
    this.cameraTouched = true;
    for (const pane of this.panes) if (pane !== source) pane.look(source.view);
  }

  nodeMoved(node, { x, y }) {
    this.cameraTouched = true;
    this.placeNode(node, x, y);
    for (const pane of this.panes) pane.network.redraw();
  }

  placeNode(node, x, y) {
    [this.graph.x[node], this.graph.y[node]] = [x, y];
    // Not moveNode, which sets a timer for each node.
    for (const pane of this.panes) Object.assign(pane.network.body.nodes[node], { x, y });
  }

  nodeClicked(node) {
    if (this.prediction.awaited) this.prediction.guess(node);
    else if (this.options.clickable) {
      // Streamlit drops an event that another overtakes, so recent clicks are sent again, numbered.
      this.clicks = [...this.clicks.slice(-19), [Math.max(Date.now(), (this.clicks.at(-1)?.[0] ?? 0) + 1), node]];
      this.send("clicks", this.clicks);
    }
  }

  save(format) {
    this.panes.forEach((pane, place) => {
      const run = this.runs[place];
      const title = [run.title, this.lastStep && `step ${this.step} of ${this.lastStep}`, this.graph.mode === "summary" && `a summary of ${number(this.graph.size)} nodes`];
      saveSnapshot(format, pane, title.filter(Boolean).join(", "), spokenStep(run, pane.scene.story), run.legend, `netbuild-${run.key}-step-${this.step}`);
    });
  }

  #onKey(event) {
    this.byPointer = false;
    const path = event.composedPath();
    const inside = path.includes(this.root);
    // Elsewhere on the page, keys are ours only while no control has the focus.
    const idle = this.options.keys && !path[0].closest?.("input, textarea, select, button, a, summary, canvas, [role=dialog], [role=tab], [role=option], [contenteditable]");
    if (!this.root.isConnected || !(inside || idle) || event.ctrlKey || event.metaKey || event.altKey || path[0].tagName === "SELECT") return;
    const pan = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60] }[event.key];
    const action = event.shiftKey && pan ? () => this.zoom(1, ...pan) : {
      ArrowLeft: () => this.jump(this.step - 1),
      ArrowRight: () => this.jump(this.step + 1),
      Home: inside && (() => this.jump(0)),
      End: inside && (() => this.jump(this.lastStep)),
      " ": !path[0].matches("button, [type=checkbox]") && (() => this.togglePlay()),
      "+": () => this.zoom(1.35),
      "-": () => this.zoom(1 / 1.35),
      0: () => this.fit(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  destroy() {
    this.pause();
    clearTimeout(this.linkTimer);
    this.listening.abort();
    this.pageResizes.disconnect();
    this.panes.forEach((pane) => pane.destroy());
    this.graph = null;
    this.root.remove();
  }
}
