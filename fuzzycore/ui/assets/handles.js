// Points of a chart that can be dragged, or moved with the arrow keys. As with the sliders, each
// move waits until the page has drawn the last one.

const HANDLE_PATIENCE_MS = 500;
const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

function plotArea(chart) {
  const box = chart.div.querySelector(".nsewdrag").getBoundingClientRect();
  const [[left, right], [bottom, top]] = ["xaxis", "yaxis"].map((axis) => chart.div.layout[axis].range);
  return {
    spans: [right - left, top - bottom],
    toData: ({ clientX, clientY }) => [
      left + ((clientX - box.left) / box.width) * (right - left),
      top - ((clientY - box.top) / box.height) * (top - bottom),
    ],
    toShares: (x, y) => [(x - left) / (right - left), (top - y) / (top - bottom)],
    box,
  };
}

function placeHandle(chart, node) {
  const { box, toShares } = plotArea(chart);
  const frame = chart.frame.getBoundingClientRect();
  const [across, down] = toShares(node.handle.x, node.handle.y);
  node.hidden = !(across >= 0 && across <= 1 && down >= 0 && down <= 1.001);
  node.style.left = `${box.left - frame.left + across * box.width}px`;
  node.style.top = `${box.top - frame.top + down * box.height}px`;
}

function sendDrag(chart) {
  clearTimeout(chart.dragTimer);
  chart.isDragOnItsWay = Boolean(chart.drag);
  if (!chart.drag) return void (chart.div.layout && showHandles(chart));
  chart.report("drag", chart.drag);
  chart.drag = null;
  chart.dragTimer = setTimeout(() => sendDrag(chart), HANDLE_PATIENCE_MS);
}

function moveHandle(chart, node, x, y) {
  Object.assign(node.handle, { x, y });
  placeHandle(chart, node);
  chart.drag = [node.handle.key, x, y];
  chart.moved = node;
  if (!chart.isDragOnItsWay) sendDrag(chart);
}

function newHandle(chart) {
  const node = Object.assign(document.createElement("button"), { type: "button", className: "fc-handle" });
  node.onpointerdown = (event) => node.setPointerCapture(event.pointerId);
  node.onpointermove = (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    chart.held = node;
    const { box, toData } = plotArea(chart);
    const within = (value, low, high) => Math.min(Math.max(value, low), high);
    const [x, y] = toData({
      clientX: within(event.clientX, box.left, box.right),
      clientY: within(event.clientY, box.top, box.bottom),
    });
    const [across, up] = node.handle.step;
    moveHandle(chart, node, across ? x : node.handle.x, up ? y : node.handle.y);
  };
  node.onlostpointercapture = () => {
    chart.held = null;
    schedule(chart);
  };
  node.onkeydown = (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const { x, y, step } = node.handle;
    const steps = ARROWS[event.key] * (event.shiftKey ? 10 : 1);
    moveHandle(chart, node, x + steps * step[0], y + steps * step[1]);
  };
  chart.frame.append(node);
  return node;
}

function showHandles(chart) {
  const handles = (chart.data.draggable && chart.div.layout.meta?.handles) || [];
  const keys = new Set(handles.map((handle) => handle.key));
  for (const [key, node] of chart.handles) {
    if (!keys.has(key) && chart.handles.delete(key)) node.remove();
  }
  for (const handle of handles) {
    if (!chart.handles.has(handle.key)) chart.handles.set(handle.key, newHandle(chart));
    const node = chart.handles.get(handle.key);
    const isAhead = node === chart.held || (node === chart.moved && chart.drag);
    if (!isAhead) node.handle = { ...handle };
    node.ariaLabel = node.title = `${handle.label}. Drag it, or use the arrow keys`;
    node.style.cursor = handle.step[1] ? (handle.step[0] ? "move" : "ns-resize") : "ew-resize";
    placeHandle(chart, node);
  }
}
