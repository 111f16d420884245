// Stands last on every page: tells the sliders that a run has arrived whole, and keeps the
// address bar holding the work. Streamlit's own query parameters would add a history entry a move.

// Streamlit empties the query between pages, and a reload in that moment would lose the work.
function guardAddress() {
  for (const change of ["pushState", "replaceState"]) {
    const usual = history[change].bind(history);
    history[change] = (state, title, address) => {
      const url = new URL(address ?? location.href, location.href);
      url.search ||= window.fuzzycoreSearch;
      usual(state, title, url);
    };
  }
}

function keepInAddress(search) {
  if (window.fuzzycoreSearch === undefined) guardAddress();
  window.fuzzycoreSearch = search;
  window.fuzzycoreAddressWait = null;
  if (search !== location.search) history.replaceState(history.state, "", location.pathname + search);
}

// A file dropped anywhere goes to the uploader under Open, which exists only while that is open.
async function openDropped(event) {
  const [file] = event.dataTransfer.files;
  if (!file || event.target.closest?.("[data-testid=stFileUploaderDropzone]")) return;
  event.preventDefault();
  const input = () => document.querySelector("input[type=file]");
  if (!input()) document.querySelector(".st-key-open-popover button")?.click();
  for (let tries = 0; tries < 200 && !input(); tries++) await new Promise((go) => setTimeout(go, 50));
  if (!input()) return;
  const carrier = new DataTransfer();
  carrier.items.add(file);
  input().files = carrier.files;
  input().dispatchEvent(new Event("change", { bubbles: true }));
}

function acceptDrop(event) {
  const canOpen = document.querySelector(".st-key-open-popover");
  if (canOpen && event.dataTransfer.types.includes("Files")) event.preventDefault();
}

// Streamlit's text area reports only when it is left, or on Ctrl+Enter.
function solveAfterAPause({ target, isComposing }) {
  if (!target.closest?.(".st-key-model-text")) return;
  clearTimeout(window.fuzzycoreTypingWait);
  const keys = { key: "Enter", code: "Enter", keyCode: 13, ctrlKey: true, bubbles: true };
  const submit = () => target.dispatchEvent(new KeyboardEvent("keydown", keys));
  if (!isComposing) window.fuzzycoreTypingWait = setTimeout(submit, 900);
}

export default function ({ data }) {
  // Browsers limit how often the address may change, so moves in quick succession share one change.
  const wait = window.fuzzycoreAddressWait ? 300 : 0;
  clearTimeout(window.fuzzycoreAddressWait);
  if (!wait) keepInAddress(data.search);
  window.fuzzycoreAddressWait = setTimeout(() => keepInAddress(data.search), 300);
  window.oninput = solveAfterAPause;
  window.ondragover = acceptDrop;
  window.ondrop = openDropped;
  document.body.dataset.run = data.run;
  document.body.dataset.page = data.page;
  window.dispatchEvent(new Event("fuzzycore:drawn"));
}
