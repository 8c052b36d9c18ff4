// Streamlit sends every field's text with every click, and past 25 MB it closes the connection without a word.

const MOST_CHARACTERS = 1_000_000;

function guard(event) {
  const field = event.target;
  if (!field.matches("input, textarea")) return;
  field.setCustomValidity("");
  const added = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
  const text = field.value.slice(0, field.selectionStart ?? 0) + added + field.value.slice(field.selectionEnd ?? 0);
  if (!added || text.length <= MOST_CHARACTERS) return;
  event.preventDefault();
  const uploader = field.closest(".st-key-pasted") && document.querySelector(".st-key-network-file input[type=file]");
  if (uploader) {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "Pasted text", { type: "text/plain" }));
    uploader.files = transfer.files;
    uploader.dispatchEvent(new Event("change", { bubbles: true }));
  } else {
    field.setCustomValidity("That is too long for this field. A network can be pasted on the Network page.");
    field.reportValidity();
    field.addEventListener("blur", () => field.setCustomValidity(""), { once: true });
  }
}

export default function () {
  document.addEventListener("beforeinput", guard, true);
  return () => document.removeEventListener("beforeinput", guard, true);
}
