// The Streamlit component. The player's code arrives apart and once, so that a rerun sends only data.

export default function (component) {
  const loaded = new Promise((resolve) => {
    if (globalThis.netbuild) resolve(globalThis.netbuild);
    else addEventListener("netbuild-ready", () => resolve(globalThis.netbuild), { once: true });
  });
  loaded.then(({ arrive }) => arrive(component));
  return () => loaded.then(({ leave }) => leave(component));
}
