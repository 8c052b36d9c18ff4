// Tells the server once the player's code has arrived and the browser has had a turn to paint with it.

export default function ({ setTriggerValue }) {
  const tell = async () => {
    await globalThis.netbuild;
    requestAnimationFrame(() => requestAnimationFrame(() => setTriggerValue("painted", true)));
  };
  if (globalThis.netbuild) tell();
  else addEventListener("netbuild-ready", tell, { once: true });
}
