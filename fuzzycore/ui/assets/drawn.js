// Stands last on every page: tells the sliders that a run has arrived whole, and keeps the
// address bar holding the work. Streamlit's own query parameters would add a history entry a move.

function keepInAddress(search) {
  window.fuzzycoreAddressWait = null;
  if (search !== location.search) history.replaceState(history.state, "", location.pathname + search);
}

export default function ({ data }) {
  // Browsers limit how often the address may change, so moves in quick succession share one change.
  const wait = window.fuzzycoreAddressWait ? 300 : 0;
  clearTimeout(window.fuzzycoreAddressWait);
  if (!wait) keepInAddress(data.search);
  window.fuzzycoreAddressWait = setTimeout(() => keepInAddress(data.search), 300);
  window.onbeforeunload = data.unsaved ? (event) => event.preventDefault() : null;
  document.body.dataset.run = data.run;
  document.body.dataset.page = data.page;
  window.dispatchEvent(new Event("fuzzycore:drawn"));
}
