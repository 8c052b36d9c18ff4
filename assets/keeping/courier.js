// Carries parcels of files to the server's upload address, announces each, and holds it until the server answers.

import * as tab from "./tab.js";
import * as tray from "./tray.js";

export const RESTORE = "restore"; // the slot that goes first: the others' files belong to what it brings back
const FIRST_REMINDER = 5000; // milliseconds

const parcels = new Map(); // by slot
let line = null, reminder = null;

// `heard` gets the server's answer, and `dropped` is called if the user gives up.
export function send({ slot, name, blobs, doing, heard, dropped }) {
  if (parcels.has(slot)) remove(parcels.get(slot));
  const parcel = { slot, name, blobs, doing, heard, dropped, id: tab.mint(), requests: [] };
  parcels.set(slot, parcel);
  showProgress(parcel, 0);
  if (line) carry(parcel);
}

export const isCarrying = (slot) => parcels.has(slot);

export function connect({ session, mostBytes, answers }, tell) {
  line = { session, mostBytes, tell };
  for (const parcel of [...parcels.values()]) {
    const answer = answers[parcel.id];
    if (answer) {
      remove(parcel);
      if (answer.refusal) fail(parcel, answer.refusal);
      else parcel.heard(answer);
    } else if (parcel.sentTo !== session) carry(parcel);
  }
  announce();
}

function remove(parcel) {
  parcel.requests.forEach((request) => request.abort());
  parcels.delete(parcel.slot);
  tray.hide(parcel.slot);
}

function giveUp(parcel) {
  remove(parcel);
  parcel.dropped?.();
  announce();
}

function showProgress(parcel, share) {
  if (parcel.doing) tray.show(parcel.slot, parcel.doing, { share, onClose: () => giveUp(parcel), closeLabel: "Cancel" });
}

function fail(parcel, cause, retry) {
  const text = `${parcel.slot === RESTORE ? "Your work" : parcel.name || "The pasted text"} did not arrive. ${cause}`;
  tray.show(parcel.slot, text, { failed: true, action: retry && ["Try again", retry], onClose: () => giveUp(parcel) });
}

async function carry(parcel) {
  const { session, mostBytes } = line, total = parcel.blobs.reduce((sum, blob) => sum + blob.size, 0);
  if (parcel.slot !== RESTORE && total > mostBytes) {
    remove(parcel);
    return fail(parcel, `It is larger than this server's limit of ${mostBytes / 2 ** 20} MB.`);
  }
  parcel.requests.forEach((request) => request.abort());
  Object.assign(parcel, { sentTo: session, arrived: false, failed: false, requests: parcel.blobs.map(() => new XMLHttpRequest()) });
  showProgress(parcel, 0);
  const sent = parcel.blobs.map(() => 0);
  try {
    await Promise.all(parcel.blobs.map((blob, part) => put(parcel.requests[part], `${session}/${parcel.id}-${part}`, blob, (bytes) => {
      sent[part] = bytes;
      if (!parcel.failed) showProgress(parcel, Math.min(sent.reduce((a, b) => a + b) / (total || 1), 1));
    })));
  } catch (error) {
    parcel.failed = true;
    return fail(parcel, error.message, () => carry(parcel));
  }
  parcel.arrived = true;
  announce();
}

// An aborted request settles nothing: whoever aborted it has taken over.
function put(request, place, blob, progressed) {
  return new Promise((resolve, reject) => {
    const form = new FormData(), token = /(?:^|; )_streamlit_xsrf=([^;]*)/.exec(document.cookie)?.[1];
    form.append("file", blob, "file");
    request.open("PUT", new URL(`_stcore/upload_file/${place}`, document.baseURI));
    if (token) request.setRequestHeader("X-Xsrftoken", token);
    request.upload.onprogress = (progress) => progressed(progress.loaded);
    request.onload = () => (request.status < 300 ? resolve() : reject(new Error(`The server refused it (error ${request.status}).`)));
    request.onerror = () => blob.slice(0, 1).arrayBuffer()
      .then(() => "The connection to the server broke.", () => "It is a folder, or has changed since it was chosen.")
      .then((cause) => reject(new Error(cause)));
    request.send(form);
  });
}

// A message can be lost, as when the page changes under it, so it is repeated until it is answered.
function announce(wait = FIRST_REMINDER, evenIfEmpty = false) {
  clearTimeout(reminder);
  const due = (parcels.has(RESTORE) ? [parcels.get(RESTORE)] : [...parcels.values()]).filter((parcel) => parcel.arrived);
  if (!line || !(due.length || evenIfEmpty)) return;
  // The last part makes it news even when it repeats the rest.
  line.tell([line.session, due.map(({ id, slot, name, blobs }) => [id, slot, name, blobs.length]), tab.mint()]);
  if (due.length) reminder = setTimeout(() => announce(2 * wait), wait);
}

// After a sleep or a restart Streamlit reconnects, perhaps to an empty session, and runs nothing until it is spoken to.
new MutationObserver(([{ target }]) => {
  if (target.dataset.testConnectionState !== "CONNECTED") return;
  for (const parcel of parcels.values()) if (parcel.failed) carry(parcel);
  announce(FIRST_REMINDER, true);
}).observe(document.querySelector("[data-test-connection-state]"), { attributeFilter: ["data-test-connection-state"] });

addEventListener("pagehide", () => tab.leave("unsent", [...parcels.values()].find((parcel) => parcel.slot !== RESTORE)?.name));
const unsent = tab.find("unsent");
if (unsent !== null) tray.show("unsent", `${unsent || "The pasted text"} did not arrive before the page was reloaded.`, { failed: true });
