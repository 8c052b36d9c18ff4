// Puts a player together from its parts. The network and each extra are components of their own, which Streamlit
// does not send again while they stay the same, and which may mount in any order.

import { Player } from "./player.js";

export { Player };

let noteDrawn;
export const firstDrawn = new Promise((resolve) => (noteDrawn = resolve));

const parts = new Map(); // by the element that each is mounted in

export function arrive(component) {
  parts.set(component.parentElement, Object.assign(parts.get(component.parentElement) ?? {}, { component }));
  const all = [...parts.values()];
  const packet = (id) => all.find((part) => part.component.data.packet?.id === id)?.component.data.packet;
  for (const part of all.filter((each) => each.component.data.name === component.data.name && each.component.data.runs)) {
    const { parentElement, data } = part.component;
    const graph = packet(data.graph);
    if (!graph) continue;
    const extras = all.map((each) => each.component.data).filter((each) => each.extraOf === data.graph).map((each) => each.packet);
    part.player ??= new Player(parentElement, {
      trigger: (name, value) => part.component.setTriggerValue(name, value),
      keep: (name, value) => part.component.setStateValue(name, value),
    });
    part.player.update({ graph, extras, runs: data.runs, options: data.options });
    noteDrawn();
  }
}

export function leave({ parentElement }) {
  parts.get(parentElement)?.player?.destroy();
  parts.delete(parentElement);
}
