// Tells the server once the browser has painted a player, or has had time to.

const PATIENCE = 1500; // milliseconds after the player's code has arrived: a page may have no picture

export default function ({ setTriggerValue }) {
  const tell = async () => {
    const { firstDrawn } = await globalThis.netbuild;
    await Promise.race([firstDrawn, new Promise((done) => setTimeout(done, PATIENCE))]);
    requestAnimationFrame(() => requestAnimationFrame(() => setTriggerValue("painted", true)));
  };
  if (globalThis.netbuild) tell();
  else addEventListener("netbuild-ready", tell, { once: true });
}
