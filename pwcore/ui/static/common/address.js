// The one writer of the page's query. It replaces the entry, so that edits do not fill the Back button's history.

const STREAMLIT_KEYS = ["embed", "embed_options"];
let query = null;

function withQuery(target) {
  const address = new URL(target, location.href);
  const theirs = [...address.searchParams].filter(([name]) => STREAMLIT_KEYS.includes(name));
  if (query) address.search = new URLSearchParams([...Object.entries(query), ...theirs]);
  return address;
}

export function showQuery(wanted = query) {
  query = wanted;
  const address = withQuery(location.href);
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}

// Streamlit drops the query on its way to another page, and may add an entry for that alone.
const pushState = history.pushState.bind(history);
history.pushState = (state, title, target) => {
  const address = withQuery(target);
  if (address.href !== location.href) pushState(state, title, address);
};

// Back changes the page, and leaves the work as it is.
addEventListener("popstate", () => showQuery());
