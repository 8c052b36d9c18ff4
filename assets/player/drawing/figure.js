// A report's picture: the last step of a run, on white, with no controls.

import { Graph } from "../model/graph.js";
import { dressedScene } from "../model/look.js";
import { hasNewcomer } from "../model/scene.js";
import { THEMES } from "../theme.js";
import { fitted } from "./camera.js";
import { legendOf } from "./legend.js";
import { MANY_LINES, fontsLoaded } from "../pens/pens.js";
import { snapshot } from "./snapshot.js";

export async function drawFigure(parent, { width, height, look, ...packets }) {
  await fontsLoaded();
  const [graph, run] = [new Graph(packets.graph), JSON.parse(packets.run)];
  Object.assign(graph, ...packets.extras.map((json) => JSON.parse(json))).learnNames([run]);
  const scene = dressedScene(graph, run, run.frames.length - 1, { theme: THEMES.light, chosen: look ?? {} });
  const format = graph.edges?.length > 2 * MANY_LINES ? "png" : "svg";
  const figure = snapshot(format, scene, fitted(graph, width, height, hasNewcomer(run), !graph.drawn), { legend: legendOf([scene], [run]) });
  Object.assign(figure, { role: "img", ariaLabel: `${run.title}. ${scene.story.frame.text}` });
  figure.style.cssText = "display: block; width: 100%; height: auto";
  parent.append(figure);
}
