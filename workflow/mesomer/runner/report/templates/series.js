// A sheet's table sorts by any heading, and plots any of its columns of numbers against another.
// Cells hold users' text, so they are only ever read and written as textContent.
const WIDTH = 640, HEIGHT = 380, MARGIN = 60, TICKS = 5;

function numberIn(cell) {
  const text = cell.textContent.trim().replace("−", "-");
  return /^$|^[-+]?[1-9]\d{0,2},\d{3}$/.test(text) ? NaN : Number(text.replace(",", "."));
}

function added(parent, tag, attributes, text = "") {
  const element = document.createElementNS(tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function sortBy(table, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const rows = [...table.tBodies[0].rows].sort((one, other) => {
    const [a, b] = [one, other].map((row) => row.cells[heading.cellIndex]), [x, y] = [a, b].map(numberIn);
    if (isNaN(x) !== isNaN(y)) return isNaN(x) ? 1 : -1;
    return sign * (isNaN(x) ? a.textContent.localeCompare(b.textContent) : x - y);
  });
  table.tBodies[0].append(...rows);
}

function axis(values, from, to) {
  const least = Math.min(...values), most = Math.max(...values);
  const rough = (most - least || 1) / TICKS, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.floor(least / step), last = Math.max(Math.ceil(most / step), first + 1);
  const ticks = Array.from({ length: last - first + 1 }, (_, k) => +((first + k) * step).toPrecision(10));
  return { ticks, place: (value) => from + ((to - from) * (value / step - first)) / (last - first) };
}

function plot(table, svg, across, up) {
  const points = [...table.tBodies[0].rows]
    .map((row) => ({ name: row.cells[1].textContent, x: numberIn(row.cells[across]), y: numberIn(row.cells[up]) }))
    .filter((point) => isFinite(point.x + point.y));
  svg.replaceChildren();
  if (!points.length) return;
  const x = axis(points.map((point) => point.x), MARGIN, WIDTH - 20);
  const y = axis(points.map((point) => point.y), HEIGHT - MARGIN, 10);
  for (const tick of x.ticks) {
    added(svg, "line", { x1: x.place(tick), x2: x.place(tick), y1: 10, y2: HEIGHT - MARGIN });
    added(svg, "text", { x: x.place(tick), y: HEIGHT - MARGIN + 18, "text-anchor": "middle" }, tick);
  }
  for (const tick of y.ticks) {
    added(svg, "line", { x1: MARGIN, x2: WIDTH - 20, y1: y.place(tick), y2: y.place(tick) });
    added(svg, "text", { x: MARGIN - 6, y: y.place(tick) + 4, "text-anchor": "end" }, tick);
  }
  const [below, beside] = [across, up].map((column) => table.tHead.rows[0].cells[column].textContent);
  added(svg, "text", { x: (WIDTH + MARGIN) / 2, y: HEIGHT - 15, "text-anchor": "middle" }, below);
  added(svg, "text", { transform: `translate(12 ${(HEIGHT - MARGIN) / 2}) rotate(-90)`, "text-anchor": "middle" }, beside);
  for (const point of points) {
    added(added(svg, "circle", { cx: x.place(point.x), cy: y.place(point.y), r: 4 }), "title", {}, point.name);
  }
}

for (const table of document.querySelectorAll("table.series")) {
  const headings = [...table.tHead.rows[0].cells].slice(1), rows = [...table.tBodies[0].rows];
  for (const heading of headings) heading.addEventListener("click", () => sortBy(table, heading));
  const numeric = headings.slice(1).filter((heading) => rows.some((row) => isFinite(numberIn(row.cells[heading.cellIndex]))));
  if (numeric.length < 2) continue;
  const figure = table.closest("figure"), line = added(figure, "p", { class: "soft" }, "Click a heading to sort. Plot ");
  const up = added(line, "select", { "aria-label": "vertical axis" });
  line.append(" against ");
  const across = added(line, "select", { "aria-label": "horizontal axis" });
  const svg = added(figure, "svg", { class: "scatter", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, width: WIDTH });
  const redraw = () => plot(table, svg, +across.value, +up.value);
  for (const select of [across, up]) {
    for (const heading of numeric) added(select, "option", { value: heading.cellIndex }, heading.textContent);
    select.addEventListener("change", redraw);
  }
  up.selectedIndex = 1;
  redraw();
}
