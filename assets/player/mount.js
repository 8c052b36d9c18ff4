// The Streamlit component. The player's code arrives apart and once, so that a rerun sends only data.

const players = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  if (!players.has(parentElement)) players.set(parentElement, {});
  const mounted = players.get(parentElement);
  Object.assign(mounted, { data, setTriggerValue });
  const show = async () => {
    const { Player } = await globalThis.netbuild;
    if (!players.has(parentElement)) return;
    mounted.player ??= new Player(parentElement, (name, value) => mounted.setTriggerValue(name, value));
    mounted.player.update(mounted.data);
  };
  if (globalThis.netbuild) show();
  else addEventListener("netbuild-ready", show, { once: true });
  return () => {
    mounted.player?.destroy();
    players.delete(parentElement);
  };
}
