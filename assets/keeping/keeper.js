// Keeps this tab's record, which the server writes, and gives it back to any session that starts empty.

import * as courier from "./courier.js";
import * as store from "./store.js";
import * as tab from "./tab.js";
import * as tray from "./tray.js";

const blobs = new Map(); // by digest; these outlast a restart of the server even where nothing can be stored
const otherTabs = new BroadcastChannel("netbuild");
let id = null, record = null, server = null, tellRefused = null, isForgetting = false;

// A duplicated tab inherits its original's notes, but not the one that a page leaves as it closes.
export const opened = (async () => {
  const inherited = tab.read("tab");
  id = (tab.find("closed") && inherited) || tab.mint();
  const records = await store.allRecords().catch(() => []);
  record = records.find((each) => each.tab === inherited) ?? null;
  if (record) await fetchFiles(record);
  if (!record?.title && !tab.read("declined")) offer(records.find((each) => each.title));
  if (tab.find("forgotten")) tray.show("forgotten", "This browser has forgotten your networks.", { seconds: 8 });
})();
addEventListener("pagehide", () => tab.leave("closed", "yes"));
addEventListener("pageshow", () => tab.leave("closed", null));

// A copy, since a chosen file may change on the disk, and another tab may sweep a stored one away.
async function hold(digest, blob) {
  blobs.set(digest, blob);
  await blob.arrayBuffer().then((bytes) => blobs.set(digest, new Blob([bytes])), () => blobs.delete(digest));
}

async function fetchFiles(from) {
  const found = await store.filesOf(from).catch(() => []);
  await Promise.all(found.map((blob, place) => blob && hold(from.files[place], blob)));
}

function offer(other) {
  if (!other) return;
  const accept = async () => {
    tray.hide("offer");
    await fetchFiles(other);
    restore(other, other.title);
  };
  const decline = () => [tab.leave("declined", "yes"), tray.hide("offer")];
  tray.show("offer", "", { action: [`Continue with ${other.title}`, accept], onClose: decline });
}

function restore(from, name = "") {
  const files = (from?.files ?? []).map((digest) => blobs.get(digest)).filter((blob) => blob?.size <= server.mostBytes);
  courier.send({
    slot: courier.RESTORE,
    name,
    blobs: from ? [new Blob([from.journal]), ...files] : [],
    doing: from?.title && `Bringing back ${from.title}`,
    heard: () => {},
    dropped: () => {
      [id, record] = [tab.mint(), null]; // the old record stays, to be offered again
      restore(null);
    },
  });
}

// A session that has no record to offer yet is waiting to hear of ours, even that there is none.
export function greet(state, tell) {
  const isNew = state.session !== server?.session;
  [server, tellRefused] = [state, tell];
  if (isNew && (record || !state.record) && !courier.isCarrying(courier.RESTORE)) restore(record);
}

export function bring(slot, name, blob) {
  const heard = ({ digest }) => hold(digest, blob);
  courier.send({ slot, name, blobs: [blob], doing: `Sending ${name || "the text"}`, heard });
}

export async function keep() {
  if (!server.record || isForgetting || courier.isCarrying(courier.RESTORE)) return;
  record = { ...server.record, tab: id };
  if (record.title) tray.hide("offer");
  // The cookie holds nothing. It tells a new session to wait for a record before it shows anything.
  document.cookie = `netbuild-kept=1; max-age=${store.WEEK / 1000}; path=/; SameSite=Lax`;
  const isKept = await store.save(record, blobs).then(() => tab.leave("tab", id), () => false);
  if (isKept === server.refused) tellRefused(!isKept);
}

// A new page gets a new session, so nothing stays on the screen or in a control either.
async function forgetHere() {
  isForgetting = true;
  await store.clear().catch(() => {});
  document.cookie = "netbuild-kept=; max-age=0; path=/";
  tab.leave("tab", null);
  tab.leave("forgotten", "yes");
  location.replace(location.pathname);
}

export function forget() {
  otherTabs.postMessage("forget");
  forgetHere();
}

otherTabs.onmessage = forgetHere;
