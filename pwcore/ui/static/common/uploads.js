// A bar for a large upload: how much of it has been sent, and then that it is being read.
// Streamlit reports neither, so this listens to its request and watches the run that follows.

const LARGE_BYTES = 2e6;
const RUN_STARTS_WITHIN_MS = 2000;

function showBar() {
  const bar = Object.assign(document.createElement("div"), { className: "pw-upload", role: "status" });
  const words = document.createElement("span");
  const progress = Object.assign(document.createElement("progress"), { ariaLabel: "Upload" });
  bar.append(words, progress);
  document.body.append(bar);
  return { bar, words, progress };
}

function afterNextRun(finish) {
  const app = document.querySelector("[data-testid=stApp]");
  const running = () => app.dataset.testScriptState !== "notRunning";
  const check = () => {
    if (running()) return;
    observer.disconnect();
    finish();
  };
  const observer = new MutationObserver(check);
  observer.observe(app, { attributeFilter: ["data-test-script-state"] });
  setTimeout(check, RUN_STARTS_WITHIN_MS);
}

function follow(request, file) {
  const { bar, words, progress } = showBar();
  words.textContent = `Uploading ${file.name} (${Math.round(file.size / 1e6)} MB)`;
  progress.value = 0;
  request.upload.addEventListener("progress", ({ loaded, total }) => {
    progress.value = loaded / total;
  });
  request.addEventListener("loadend", () => {
    words.textContent = `Reading ${file.name}`;
    progress.removeAttribute("value");
    if (request.status >= 200 && request.status < 300) afterNextRun(() => bar.remove());
    else bar.remove();
  });
}

export function showUploadProgress() {
  const send = XMLHttpRequest.prototype.send;
  XMLHttpRequest.prototype.send = function (body) {
    const file = body instanceof FormData && [...body.values()].find((value) => value instanceof File);
    if (file && file.size >= LARGE_BYTES) follow(this, file);
    return send.call(this, body);
  };
}
