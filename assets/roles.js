// The first rows of a table, with a choice of role above each column. The user's text goes in as text only.

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function draw(root, { blocks, roles, header }, report) {
  root.replaceChildren();
  const table = add(root, "table");
  table.setAttribute("aria-label", "The first rows, with the role of each column");
  const [head, body] = [add(table, "thead"), add(table, "tbody")];
  const [choices, titles] = [add(head, "tr"), add(head, "tr", { hidden: !header })];
  const lines = blocks[0].rows.map(() => add(body, "tr"));
  for (const block of blocks) {
    const cell = add(choices, "td", { colSpan: block.titles.length, className: block.role });
    const select = add(cell, "select", { onchange: report });
    select.setAttribute("aria-label", `Role of ${block.name}`);
    for (const [value, textContent, title] of roles) add(select, "option", { value, textContent, title });
    select.value = block.role;
    const fill = (line, tag, texts) =>
      texts.forEach((textContent) => add(line, tag, { textContent, title: textContent, className: block.role }));
    fill(titles, "th", block.titles);
    block.rows.forEach((texts, row) => fill(lines[row], "td", texts));
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".roles") ?? add(parentElement, "div", { className: "roles" });
  const selects = () => [...root.querySelectorAll("select")];
  // Every choice is sent each time, since one change may overtake another.
  root.send = () => setStateValue("chosen", { serial: Date.now(), roles: selects().map((select) => select.value) });
  const shown = JSON.stringify(data);
  if (root.shown === shown) return;
  const focused = selects().indexOf(root.getRootNode().activeElement);
  const scrolled = root.shown ? root.scrollLeft : null;
  root.shown = shown;
  draw(root, data, () => root.send());
  const hint = parentElement.querySelector(".roles-hint") ?? add(parentElement, "p", { className: "roles-hint" });
  // Many systems hide scroll bars until they are used.
  hint.textContent = `${data.width.toLocaleString("en")} columns. Scroll sideways for the others.`;
  root.observer ??= new ResizeObserver(() => (hint.hidden = root.scrollWidth <= root.clientWidth));
  root.observer.disconnect();
  for (const part of [root, root.firstChild]) root.observer.observe(part);
  selects()[focused]?.focus({ preventScroll: true });
  // In a wide export the people may be far to the right.
  const first = root.querySelector(".person, .names, .roster, .event");
  root.scrollLeft = scrolled ?? (first && first.offsetLeft > root.clientWidth / 2 ? first.offsetLeft - 160 : 0);
}
