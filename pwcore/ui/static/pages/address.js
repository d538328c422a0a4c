// Keeps the election in the address. It replaces the entry, so that edits do not fill the Back button's history.

export function writeAddress(query) {
  const address = new URL(location.href);
  for (const name of ["e", "sample", "rule", "title", "answers", "tour"]) address.searchParams.delete(name);
  for (const [name, value] of Object.entries(query ?? {})) address.searchParams.set(name, value);
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}

export const create = () => (data) => writeAddress(data.query);
