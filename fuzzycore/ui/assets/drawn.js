// Stands last on every page: tells the sliders that a run has arrived whole.

export default function ({ data }) {
  document.body.dataset.run = data.run;
  document.body.dataset.page = data.page;
  window.dispatchEvent(new Event("fuzzycore:drawn"));
}
