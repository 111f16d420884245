// Sliders that report during a drag, each move waiting until the page has drawn the last one.

const PATIENCE_MS = 500;
const panels = new WeakMap();

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function send(panel) {
  clearTimeout(panel.timer);
  panel.busy = panel.unsent;
  if (!panel.unsent) return;
  panel.unsent = false;
  panel.report("moves", { ...panel.moves });
  panel.timer = setTimeout(() => send(panel), PATIENCE_MS);
}

function move(panel, key, value) {
  panel.stamp = Math.max(panel.stamp + 1, Date.now());
  panel.moves[key] = [value, panel.stamp];
  panel.unsent = true;
  if (!panel.busy) send(panel);
}

function heading(panel, item) {
  const node = element("div", { className: "heading" }, element("span", { className: "title" }));
  for (const [index, choice] of item.choices.entries()) {
    const onclick = () => move(panel, item.key, index);
    node.append(element("button", { type: "button", textContent: choice, onclick }));
  }
  return element("div", {}, node, element("div", { className: "help" }));
}

function slider(panel, item) {
  const range = element("input", { type: "range", id: `range-${item.key}` });
  const box = element("input", { type: "text", inputMode: "decimal", className: "value" });
  const row = element("div", { className: "row" }, element("label", { htmlFor: range.id }), range, box);
  range.oninput = () => {
    box.value = range.value + row.item.unit;
    move(panel, item.key, range.valueAsNumber);
  };
  range.onpointerdown = () => (panel.held = range);
  range.onpointerup = range.onpointercancel = () => (panel.held = null);
  box.onfocus = () => box.select();
  box.oninput = () => (box.isBeingTyped = true);
  box.onblur = () => (box.isBeingTyped = false);
  box.onchange = () => {
    box.isBeingTyped = false;
    const typed = box.value.replace(/[%≈]/g, "").replace("−", "-").replace(",", ".").trim();
    const [top, bottom = 1] = typed.split("/").map(Number);
    const value = typed === "" ? NaN : top / bottom;
    const { least, most } = row.item;
    const fits = Number.isFinite(value) && value >= least && value <= most;
    const span = least > -1e15 ? ` from ${least} ${most < 1e15 ? `to ${most}` : "up"}` : "";
    const isDoubtful = /^\D*[1-9]\d{0,2},\d{3}\D*$/.test(box.value);
    const doubt = isDoubtful ? "That comma can be read in two ways: write 1500, or 1.5." : "";
    box.setCustomValidity(fits ? doubt : `Type a number${span}.`);
    if (box.reportValidity()) move(panel, item.key, value);
  };
  if (item.playable) {
    const play = element("button", { type: "button", className: "play", textContent: "▶", ariaLabel: "Play" });
    const stop = () => {
      clearInterval(panel.player);
      Object.assign(panel, { player: null });
      Object.assign(play, { textContent: "▶", ariaLabel: "Play" });
    };
    const show = (value) => {
      range.value = value;
      range.oninput();
    };
    play.onclick = () => {
      if (panel.player) return stop();
      if (range.valueAsNumber >= row.item.high) show(row.item.low);
      Object.assign(play, { textContent: "❚❚", ariaLabel: "Pause" });
      panel.player = setInterval(() => {
        if (range.valueAsNumber < row.item.high) show(range.valueAsNumber + row.item.step);
        else stop();
      }, 700);
    };
    row.classList.add("playable");
    row.insertBefore(play, range);
  }
  return row;
}

function update(panel, node, item) {
  node.item = item;
  if (item.choices) {
    node.querySelector(".title").textContent = item.label;
    node.querySelector(".help").textContent = item.help;
    node.querySelectorAll("button").forEach((button, index) => (button.ariaPressed = index === item.value));
    return;
  }
  const [range, box] = node.querySelectorAll("input");
  node.querySelector("label").textContent = item.label;
  node.title = `${item.spoken}: ${item.help}`;
  range.ariaLabel = item.spoken;
  range.ariaDescription = item.help;
  box.ariaLabel = `${item.spoken}, as a number`;
  range.disabled = box.disabled = item.disabled;
  if (item.key in panel.moves) return;
  if (panel.held !== range) {
    Object.assign(range, { min: item.low, max: item.high, step: item.step });
    range.value = item.value;
  }
  if (!box.isBeingTyped) {
    box.value = item.shown;
    box.setCustomValidity("");
  }
}

export default function ({ data, parentElement, setStateValue }) {
  let panel = panels.get(parentElement);
  if (!panel?.root.isConnected) {
    panel = { root: element("div", { className: "panel" }), moves: {}, stamp: 0 };
    panel.onDrawn = () => requestAnimationFrame(() => send(panel));
    window.addEventListener("fuzzycore:drawn", panel.onDrawn);
    parentElement.append(panel.root);
    panels.set(parentElement, panel);
  }
  panel.report = setStateValue;
  panel.stamp = Math.max(panel.stamp, data.stamp);
  for (const [key, [, stamp]] of Object.entries(panel.moves)) {
    if (stamp <= data.stamp) delete panel.moves[key];
  }
  const outline = data.items.map((item) => item.key).join("\n");
  if (outline !== panel.outline) {
    panel.outline = outline;
    panel.root.replaceChildren(...data.items.map((item) => (item.choices ? heading : slider)(panel, item)));
  }
  data.items.forEach((item, index) => update(panel, panel.root.children[index], item));
  panel.root.classList.toggle("long", data.items.some((item) => !item.choices && item.label.length > 14));
  panel.root.style.maxHeight = data.height;
  return () => {
    window.removeEventListener("fuzzycore:drawn", panel.onDrawn);
    clearTimeout(panel.timer);
    clearInterval(panel.player);
    panel.root.remove();
  };
}
