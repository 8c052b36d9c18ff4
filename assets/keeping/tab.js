// Notes that a tab leaves for its own next page. A browser may refuse them.

export const mint = () => [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");

// False if the note could not be left. Without a text, it is removed.
export function leave(title, text) {
  try {
    if (text == null) sessionStorage.removeItem(`netbuild-${title}`);
    else sessionStorage.setItem(`netbuild-${title}`, text);
    return true;
  } catch {
    return false;
  }
}

export function read(title) {
  try {
    return sessionStorage.getItem(`netbuild-${title}`);
  } catch {
    return null;
  }
}

// Reads a note and removes it.
export function find(title) {
  const text = read(title);
  leave(title, null);
  return text;
}
