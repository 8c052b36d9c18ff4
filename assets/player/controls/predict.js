// "Predict the next pick": the player waits before each pick until the user names a node.

import { el } from "../dom.js";

export class Prediction {
  constructor(player) {
    this.player = player;
    this.switch = el("input", { type: "checkbox", onchange: () => { this.reset(); player.transport.jump(player.step); } });
    this.element = el("label", { class: "switch" }, this.switch, "Predict the next pick");
    this.reset();
  }

  reset() {
    Object.assign(this, { right: 0, asked: 0, missed: false, feedback: "" });
  }

  offer(possible) {
    this.element.hidden = !possible;
    if (!possible) this.switch.checked = false;
  }

  // The frame to guess, if the next one is a pick that follows a rule.
  get awaited() {
    const { player } = this;
    const next = player.runs[0].frames[player.step + 1];
    return this.switch.checked && next?.accept ? next : null;
  }

  guess(node) {
    const { player, awaited } = this;
    const name = player.graph.names[node];
    if (!awaited.accept.includes(node)) {
      Object.assign(this, { missed: true, feedback: `Not ${name}. Try again, or press Next to see the pick.` });
      player.render();
      return;
    }
    this.asked += 1;
    this.right += this.missed ? 0 : 1;
    // A random algorithm shows its draw a step before it ties.
    const picks = awaited.picked ?? awaited.looked;
    const taken = picks.map((pick) => player.graph.names[pick] ?? "the newcomer").join(" and ");
    const praise = picks.includes(node) ? `Right: ${name}.` : `Right: ${name} is as good by the rule. This run takes ${taken}.`;
    player.go(player.step + 1, `${praise} First-try score: ${this.right} of ${this.asked}.`);
  }

  // What stands in place of the step's sentence; null if there is nothing to ask or answer.
  card(story) {
    const { player } = this;
    if (!this.awaited && !this.feedback) return null;
    const choices = el("select", { "aria-label": "Your prediction" }, ...player.graph.names.map((name, node) => el("option", { value: node }, name)));
    return el("div", { class: "reason question" },
      this.feedback && el("strong", { class: this.missed ? "missed" : "met" }, this.feedback),
      el("span", {}, story.frame.text),
      this.awaited && el("strong", {}, "Which node comes next? Click it, or choose:"),
      this.awaited && el("div", { class: "row" }, choices, el("button", { type: "button", class: "action", onclick: () => {
        this.guess(Number(choices.value));
        (player.panel.querySelector("select") ?? player.root).focus({ preventScroll: true });
      } }, "Check")));
  }
}
