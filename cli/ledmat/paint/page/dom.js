// Making and filling elements. Whatever comes from a file is only ever set as text.

export const $ = (selector) => document.querySelector(selector);
export const all = (selector) => [...document.querySelectorAll(selector)];

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Only if it differs, or a screen reader would say it again.
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function tell(text, isTrouble = false) {
  write($("#message"), text);
  $("#message").classList.toggle("trouble", isTrouble);
}

export function light(element, lights) {
  lights.forEach((color, at) => {
    const led = element.children[at] ?? element.appendChild(make("i"));
    led.classList.toggle("lit", Boolean(color));
    led.style.setProperty("--light", color);
  });
  return element;
}

export const picture = (lights) => light(make("span", { className: "picture" }), lights);

export function card({ lights, title, detail = "" }, onclick) {
  const parts = [picture(lights), make("span", {}, title), make("small", {}, detail)];
  return make("button", { className: "card", onclick }, ...parts);
}

// A disabled button would drop the keyboard's focus.
export const allow = (button, isAllowed) => button.setAttribute("aria-disabled", !isAllowed);

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// Whether a key belongs to a dialog or a text field, and so is no shortcut.
export const isTaken = (event) => $("dialog[open]") || event.target.matches?.("input[type=number]");
export const isPlain = (event) => !(event.ctrlKey || event.metaKey || event.altKey || isTaken(event));
