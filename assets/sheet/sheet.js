// Shows HTML from views/sheet.py, which has escaped all text in it, and reports clicks on its buttons.

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".sheet") ?? parentElement.appendChild(document.createElement("div"));
  root.className = "sheet";
  if (root.html !== data.html) {
    const { act, number } = root.getRootNode().activeElement?.dataset ?? {};
    root.innerHTML = root.html = data.html;
    const alike = [...root.querySelectorAll("button")].filter((button) => act && button.dataset.act === act);
    (alike.find((button) => button.dataset.number === number) ?? alike[0])?.focus({ preventScroll: true });
  }
  root.onclick = (event) => {
    const { act, number } = event.target.closest("button")?.dataset ?? {};
    if (!act) return;
    // Streamlit drops an event that another overtakes, so recent clicks are sent again, numbered.
    const earlier = root.clicks ?? [];
    root.clicks = [...earlier.slice(-9), [Math.max(Date.now(), (earlier.at(-1)?.[0] ?? 0) + 1), act, Number(number)]];
    setTriggerValue("clicks", root.clicks);
  };
}
