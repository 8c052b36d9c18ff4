// The Streamlit component. The player's code arrives apart and once, so that a rerun sends only data.

const players = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  if (!players.has(parentElement)) players.set(parentElement, {});
  const mounted = players.get(parentElement);
  Object.assign(mounted, { data, setTriggerValue });
  const show = () => {
    if (!players.has(parentElement)) return;
    mounted.player ??= new globalThis.NetbuildPlayer(parentElement, (name, value) => mounted.setTriggerValue(name, value));
    mounted.player.update(mounted.data);
  };
  if (globalThis.NetbuildPlayer) show();
  else addEventListener("netbuild-player-ready", show, { once: true });
  return () => {
    mounted.player?.destroy();
    players.delete(parentElement);
  };
}
