// The script in browser.py by which Streamlit hands data to the page. The test decides when each import ends.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";

const python = readFileSync(new URL("../../../pwcore/ui/browser.py", import.meta.url), "utf8");
const [, written] = python.match(/_LOADER = """(.*?)"""/s);
const script = written.replaceAll("\\\\", "\\").replace("export default", "loader =").replace("import(", "load(");

test("data that comes while the scripts load is shown in the order in which it came", async () => {
  const [shown, imports] = [[], []];
  const page = {
    URL,
    window: {},
    location: new URL("http://127.0.0.1/"),
    performance: { getEntriesByType: () => [] },
    load: () => new Promise((resolve) => imports.push(resolve)),
  };
  runInNewContext(script, page);
  const calls = ["older", "newer"].map((json) => page.loader({ data: { base: "static", json } }));
  for (const end of imports.reverse()) {
    await new Promise(setImmediate);
    end({ mount: ({ data }) => shown.push(data.json) });
  }
  await Promise.all(calls);
  assert.deepEqual(shown, ["older", "newer"]);
});
