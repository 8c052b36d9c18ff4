// Streamlit sends every field's text with every click, and past 25 MB it closes the connection without a word.

const MOST_CHARACTERS = 1_000_000;

function guard(typing) {
  const field = typing.target;
  if (!field.matches("input, textarea")) return;
  field.setCustomValidity("");
  const added = typing.data ?? typing.dataTransfer?.getData("text/plain") ?? "";
  if (!added || field.value.length + added.length <= MOST_CHARACTERS) return;
  typing.preventDefault();
  field.setCustomValidity("That is too long for this field. A network can be pasted on the Network page.");
  field.reportValidity();
  field.addEventListener("blur", () => field.setCustomValidity(""), { once: true });
}

export default function () {
  document.addEventListener("beforeinput", guard, true);
  return () => document.removeEventListener("beforeinput", guard, true);
}
