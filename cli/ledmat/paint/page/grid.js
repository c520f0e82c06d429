// The large grid, its tools and the colors.

import { $, ARROWS, all, isPlain, light, make } from "./dom.js";
import { act, isQuiet, onState } from "./server.js";

const TOOL_KEYS = { p: "paint", e: "erase", f: "fill", i: "pick" };
const grid = $("#grid");
let tool;

function takeTool(name) {
  tool = name;
  for (const button of all("[data-tool]")) button.ariaPressed = button.dataset.tool === name;
}

function use({ x, y }, { erase = false, joined = false } = {}) {
  if (erase || tool === "erase" || tool === "paint") {
    act("paint", { x, y, erase: erase || tool === "erase", joined });
  } else if (!joined) {
    act(tool, { x, y });
    if (tool === "pick") takeTool("paint");
  }
}

function setUpCells(places) {
  const cells = places.map(([x, y]) => Object.assign(make("button", { tabIndex: -1 }), { x, y }));
  const cellAt = (x, y) => cells.find((cell) => cell.x === x && cell.y === y);
  let stroke = null;
  grid.append(...cells);
  cells[0].tabIndex = 0;
  for (const { x } of cells.filter((cell) => cell.y === 0)) {
    for (const axis of all("#x-axis, #y-axis")) axis.append(make("span", {}, x));
  }

  grid.onpointerdown = (event) => {
    if (!cells.includes(event.target)) return;
    event.target.focus(); // now, so that a percent which was being typed counts
    stroke = { last: event.target, erase: event.button === 2 };
    use(event.target, stroke);
  };
  grid.onpointermove = (event) => {
    const cell = document.elementFromPoint(event.clientX, event.clientY);
    if (!event.buttons) stroke = null;
    if (!stroke || !cells.includes(cell)) return;
    const { last, erase } = stroke; // a quick hand skips cells
    const steps = Math.max(Math.abs(cell.x - last.x), Math.abs(cell.y - last.y));
    const along = (axis, step) => Math.round(last[axis] + ((cell[axis] - last[axis]) * step) / steps);
    for (let step = 1; step <= steps; step++) {
      use({ x: along("x", step), y: along("y", step) }, { erase, joined: true });
    }
    stroke.last = cell;
  };
  addEventListener("pointerup", () => (stroke = null));
  grid.oncontextmenu = (event) => event.preventDefault();
  grid.onclick = (event) => {
    if (event.detail === 0 && cells.includes(event.target)) use(event.target); // by the keyboard
  };
  grid.addEventListener("focusin", (event) => {
    for (const cell of cells) cell.tabIndex = cell === event.target ? 0 : -1;
  });
  grid.onkeydown = (event) => {
    const { target, key } = event;
    if (key in ARROWS) cellAt(target.x + ARROWS[key][0], target.y + ARROWS[key][1])?.focus();
    else if (key === "Delete" || key === "Backspace") use(target, { erase: true });
    else return;
    event.preventDefault();
  };
  addEventListener("keydown", (event) => {
    const usesArrows = event.target.closest("#grid, #strip, #joystick, #others, input");
    if (event.key in ARROWS && isPlain(event) && !usesArrows) $("#grid [tabindex='0']").focus();
  });
  onState(({ lights, labels }) => {
    light(grid, lights);
    cells.forEach((cell, at) => (cell.ariaLabel = cell.title = labels[at]));
  });
}

function setUpColors(palette) {
  const choose = (color) => {
    act("choose_color", { color });
    if (tool !== "fill") takeTool("paint");
  };
  const swatches = palette.map(({ color, title }) => {
    const swatch = make("button", { title, ariaLabel: title, value: color, onclick: () => choose(color) });
    swatch.style.setProperty("--light", color);
    return swatch;
  });
  $("#palette").append(...swatches);
  const [sliders, numbers] = [all("#mixer [type=range]"), all("#mixer [type=number]")];
  const mix = () => choose(`rgb:${numbers.map((input) => input.value || 0)}`);
  sliders.forEach((slider, at) => {
    slider.oninput = () => {
      numbers[at].value = slider.value;
      mix();
    };
    numbers[at].onchange = mix;
  });
  $("#color").oninput = (event) => choose(event.target.value);
  let known;
  onState(({ color, percents }) => {
    for (const swatch of swatches) swatch.ariaPressed = swatch.value === color;
    const isSliding = sliders.includes(document.activeElement) && !isQuiet(1);
    const isTyping = numbers.includes(document.activeElement) && color === known;
    $("#color").value = known = color;
    if (isSliding || isTyping) return;
    percents.forEach((percent, at) => (sliders[at].value = numbers[at].value = percent));
  });
  addEventListener("keydown", (event) => {
    if (isPlain(event) && /^\d$/.test(event.key)) swatches.at(event.key - 1).click();
  });
}

export function setUpGrid({ places, palette }) {
  setUpCells(places);
  setUpColors(palette);
  takeTool("paint");
  for (const button of all("[data-tool]")) button.onclick = () => takeTool(button.dataset.tool);
  addEventListener("keydown", (event) => {
    const name = TOOL_KEYS[event.key?.toLowerCase()];
    if (name && isPlain(event)) takeTool(name);
  });
}
