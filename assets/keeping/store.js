// The browser's database: a record for each tab, and the files that the records name, by their digests.

export const WEEK = 7 * 24 * 3600 * 1000;
const PATIENCE = 8000; // milliseconds; some browsers neither open a database nor refuse

let database = null;

const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

function open() {
  const request = indexedDB.open("netbuild", 1);
  request.onupgradeneeded = () => ["records", "files"].forEach((store) => request.result.createObjectStore(store));
  return Promise.race([result(request), new Promise((_, reject) => setTimeout(reject, PATIENCE))]);
}

// All of `work` happens or none of it, and no other tab comes between.
async function change(work) {
  const transaction = (await (database ??= open())).transaction(["records", "files"], "readwrite");
  const ended = new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
  const [value] = await Promise.all([work(transaction.objectStore("records"), transaction.objectStore("files")), ended]);
  return value;
}

async function sweep(records, files) {
  const all = await result(records.getAll()), isFresh = (record) => Date.now() - record.used < WEEK;
  for (const record of all) if (!isFresh(record)) records.delete(record.tab);
  const needed = new Set(all.filter(isFresh).flatMap((record) => record.files));
  for (const digest of await result(files.getAllKeys())) if (!needed.has(digest)) files.delete(digest);
  return all.filter(isFresh).sort((a, b) => b.used - a.used);
}

// The last used first.
export const allRecords = () => change(sweep);

export const filesOf = (record) => change((_, files) => Promise.all(record.files.map((digest) => result(files.get(digest)))));

export const save = (record, blobs) => change(async (records, files) => {
  records.put({ ...record, used: Date.now() }, record.tab);
  const stored = new Set(await result(files.getAllKeys()));
  for (const digest of record.files) if (!stored.has(digest) && blobs.has(digest)) files.put(blobs.get(digest), digest);
  await sweep(records, files);
});

export const clear = () => change((records, files) => [records.clear(), files.clear()]);
