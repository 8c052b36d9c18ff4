// Hands the player's modules to the browser with no server and no build step: each becomes a blob, and imports point there.
// Each import must stand on a line that ends in: from "./name.js";

export default function load(sources, entry) {
  const addresses = new Map();
  const addressOf = (name) => {
    if (!addresses.has(name)) {
      const resolve = (relative) => addressOf(new URL(relative, `file:///${name}`).pathname.slice(1));
      const linked = sources[name].replace(/ from "(\.[^"]+)";$/gm, (_, relative) => ` from "${resolve(relative)}";`);
      addresses.set(name, URL.createObjectURL(new Blob([linked, `\n//# sourceURL=netbuild/${name}`], { type: "text/javascript" })));
    }
    return addresses.get(name);
  };
  return import(addressOf(entry));
}
