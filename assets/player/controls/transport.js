// The buttons, scrubber and keys that move through a run.

import { ICONS, el, iconButton, number } from "../dom.js";

const SPEEDS = [0.5, 1, 2, 4];
const STEP_MILLISECONDS = 1700;

export class Transport {
  constructor(player) {
    Object.assign(this, { player, timer: null });
    this.buttons = {
      first: iconButton("first", "First step", () => this.jump(0)),
      back: iconButton("back", "Back", () => this.jump(player.step - 1)),
      play: iconButton("play", "Play", () => this.togglePlay()),
      next: iconButton("next", "Next", () => this.jump(player.step + 1)),
      last: iconButton("last", "Last step", () => this.jump(player.lastStep)),
    };
    this.scrubber = el("input", { type: "range", min: 0, "aria-label": "Step", oninput: () => this.jump(Number(this.scrubber.value)) });
    this.parting = el("button", { type: "button", class: "parting", onclick: () => this.jump(player.options.parting) }, "they part here");
    this.counter = el("span", { class: "counter" });
    this.speed = el("select", { "aria-label": "Speed" }, ...SPEEDS.map((speed) => el("option", { value: speed, selected: speed === 1 && "" }, `${speed}×`)));
    this.element = el("div", { class: "transport" }, el("div", { class: "buttons" }, ...Object.values(this.buttons)),
      el("div", { class: "track" }, this.scrubber, this.parting), this.counter, this.speed, player.prediction.element);
  }

  // Returns the position in words.
  show() {
    const { step, lastStep, options } = this.player;
    const position = `Step ${number(step)} of ${number(lastStep)}`;
    this.counter.textContent = position;
    Object.assign(this.scrubber, { max: lastStep, value: step });
    this.scrubber.setAttribute("aria-valuetext", position);
    this.parting.hidden = options.parting == null;
    this.parting.style.setProperty("--at", options.parting / lastStep);
    this.parting.classList.toggle("here", step === options.parting);
    for (const [name, idle] of Object.entries({ first: !step, back: !step, next: step === lastStep, last: step === lastStep })) {
      this.buttons[name].setAttribute("aria-disabled", idle);
    }
    return position;
  }

  jump(step) {
    this.pause();
    this.player.go(step);
  }

  togglePlay() {
    const { player } = this;
    if (this.timer) return this.pause();
    const advance = () => {
      if (!player.prediction.awaited) player.go(player.step + 1);
      if (player.step === player.lastStep || player.prediction.awaited) this.pause();
      else wait();
    };
    const wait = () => this.#setTimer(setTimeout(advance, STEP_MILLISECONDS / Number(this.speed.value)));
    if (player.step < player.lastStep) return advance();
    player.go(0);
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
}

// What a key does to a player, if anything.
export function actionFor(event, player) {
  const { transport, stage, root, tools } = player;
  const path = event.composedPath();
  const inside = path.includes(root);
  // Elsewhere on the page, keys are ours only while no control has the focus.
  const idle = player.options.keys && !path[0].closest?.("input, textarea, select, button, a, summary, canvas, [role=dialog], [role=tab], [role=option], [contenteditable]");
  if (!root.isConnected || !(inside || idle) || event.ctrlKey || event.metaKey || event.altKey) return null;
  if (event.key === "Escape") return inside && (() => tools.close() || player.select(null));
  if (path[0].matches?.("select, [type=search]")) return null;
  const pan = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60] }[event.key];
  return event.shiftKey && pan ? () => stage.zoom(1, ...pan) : {
    ArrowLeft: () => transport.jump(player.step - 1),
    ArrowRight: () => transport.jump(player.step + 1),
    Home: inside && (() => transport.jump(0)),
    End: inside && (() => transport.jump(player.lastStep)),
    " ": !path[0].matches?.("button, [type=checkbox]") && (() => transport.togglePlay()),
    "+": () => stage.zoom(1.35),
    "-": () => stage.zoom(1 / 1.35),
    0: () => stage.fit(),
    "/": player.graph.drawn && (() => tools.open("search")),
  }[event.key];
}
