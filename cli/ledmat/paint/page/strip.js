// The strip of frames, and playing them.

import { $, ARROWS, allow, light, make, picture, write } from "./dom.js";
import { act, ask, inTurn, onState, state } from "./server.js";

const strip = $("#strip");
const play = $("#play");
let timer = null;
let dragged = null;

function thumbnail() {
  const button = make("button", { draggable: true }, picture([]), make("span"));
  button.onclick = () => act("select", { index: button.index });
  button.ondragstart = () => (dragged = button.index);
  button.ondragend = () => (dragged = null);
  button.ondragover = (event) => {
    if (dragged !== null) event.preventDefault();
  };
  button.ondrop = () => {
    if (dragged !== null) act("move", { index: dragged, to: button.index });
  };
  return button;
}

function mark(index) {
  write($("#position"), `${index + 1}/${state.count}`);
  for (const button of strip.children) {
    const isCurrent = button.index === index;
    button.ariaCurrent = isCurrent;
    button.tabIndex = isCurrent ? 0 : -1;
    if (isCurrent) button.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

let timed;

function show({ strip: frames, current, count, ms }) {
  const hadFocus = strip.contains(document.activeElement);
  while (strip.children.length > frames.length) strip.lastChild.remove();
  frames.forEach(({ index, lights, ms, label }, at) => {
    const button = strip.children[at] ?? strip.appendChild(thumbnail());
    Object.assign(button, { index, ariaLabel: label, title: label });
    light(button.firstChild, lights);
    button.lastChild.textContent = `${ms} ms`;
  });
  mark(current);
  if (hadFocus) $("#strip [aria-current=true]").focus();
  if (timed !== `${current} ${ms}` || document.activeElement !== $("#ms")) $("#ms").value = ms;
  timed = `${current} ${ms}`;
  allow($("#earlier"), current > 0);
  allow($("#later"), current < count - 1);
}

async function start() {
  act("play");
  play.ariaPressed = true;
  await inTurn(async () => {
    const { frames } = await ask("film");
    let due = performance.now();
    const step = (index) => {
      light($("#grid"), frames[index].lights);
      mark(index);
      due = Math.max(due + frames[index].ms, performance.now());
      timer = setTimeout(step, due - performance.now(), (index + 1) % frames.length);
    };
    clearTimeout(timer);
    if (play.ariaPressed === "true") step(0);
  });
}

const beside = (by) => Math.max(0, Math.min(state.count - 1, state.current + by));

export function setUpStrip() {
  onState(show);
  play.onclick = () => (play.ariaPressed === "true" ? act("select", { index: state.current }) : start());
  document.addEventListener("action", () => {
    clearTimeout(timer);
    play.ariaPressed = false;
  });
  $("#earlier").onclick = () => act("move", () => ({ index: state.current, to: beside(-1) }));
  $("#later").onclick = () => act("move", () => ({ index: state.current, to: beside(1) }));
  $("#ms").onchange = (event) => act("time", { ms: event.target.value });
  strip.onkeydown = (event) => {
    const by = { Home: -Infinity, End: Infinity }[event.key] ?? ARROWS[event.key]?.[0];
    if (by) act("select", () => ({ index: beside(by) }));
    else if (event.key === "Delete") act("delete");
    else return;
    event.preventDefault();
  };
}
