// What the user brings, on its way to the server and at rest in the browser. These modules live as long as the page,
// whichever of their components Streamlit mounts and removes.

import * as courier from "./courier.js";
import { FIELDS } from "./fields.js";
import * as keeper from "./keeper.js";

export async function mount({ data, parentElement, setStateValue }) {
  if (data.field) {
    if (!parentElement.querySelector(".field")) parentElement.append(FIELDS[data.field](data));
    return;
  }
  await keeper.opened;
  keeper.greet(data, (refused) => setStateValue("refused", refused));
  courier.connect(data, (news) => setStateValue("news", news));
  keeper.keep();
}
