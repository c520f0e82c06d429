// Pictures in and out: the gallery, dropped and pasted files, their choices, and downloads.

import { $, all, card, isTaken, make, write } from "./dom.js";
import { act, announce, inTurn, onState, request, update } from "./server.js";

function bring(files, maxBytes) {
  if (!files.length) return;
  const query = new URLSearchParams();
  const sorted = [...files].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  for (const { name, size } of sorted) {
    query.append("size", size);
    if (name) query.append("name", name);
  }
  const body = new Blob(sorted);
  announce();
  update(`open?${query}`, body.size > maxBytes ? "" : body); // the sizes are enough to refuse it
}

async function download({ format, lesson }) {
  const response = await request("download", JSON.stringify({ format, lesson }));
  if (!response) return;
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: name }).click();
  setTimeout(URL.revokeObjectURL, 60_000, href);
}

function setUpChoices() {
  const dialog = $("#question");
  let known;
  onState(({ choices, question }) => {
    if (known === JSON.stringify([choices, question])) return;
    known = JSON.stringify([choices, question]);
    const cards = choices.map((choice, index) => card(choice, () => act("choose", { index })));
    $("#question .cards").replaceChildren(...(question ? cards : []));
    $("#others .cards").replaceChildren(...(question ? [] : cards));
    $("#others").hidden = Boolean(question) || !cards.length;
    write($("#question-title"), question);
    if (question) {
      if (!dialog.open) dialog.showModal();
      cards[0].focus();
    } else dialog.close("answered");
  });
  dialog.onclose = () => {
    if (dialog.returnValue !== "answered") act("dismiss");
    dialog.returnValue = "";
  };
}

export function setUpFiles({ gallery, maxBytes }) {
  setUpChoices();
  const choose = (name) => {
    $("#gallery").close();
    act("gallery", { name });
  };
  $("#gallery .cards").append(...gallery.map((entry) => card(entry, () => choose(entry.name))));
  $("#show-gallery").onclick = () => $("#gallery").showModal();
  $("#show-formats").onclick = () => $("#formats").showModal();
  for (const button of all("[data-format]")) {
    button.onclick = () => {
      $("#formats").close();
      announce();
      inTurn(() => download(button.dataset));
    };
  }

  $("#open").onclick = () => $("#files").click();
  $("#files").onchange = ({ target }) => {
    bring(target.files, maxBytes);
    target.value = "";
  };
  const take = (event, transfer) => {
    const text = transfer.getData("text/plain");
    event.preventDefault();
    bring(transfer.files.length || !text ? transfer.files : [new File([text], "")], maxBytes);
  };
  const isOurs = ({ dataTransfer }) => !dataTransfer.types.some((type) => /^(Files|text.plain)$/.test(type));
  document.addEventListener("paste", (event) => isTaken(event) || take(event, event.clipboardData));
  document.addEventListener("dragover", (event) => {
    if (isOurs(event)) return;
    event.preventDefault();
    $("#drop").hidden = false;
  });
  document.addEventListener("dragleave", () => ($("#drop").hidden = true));
  document.addEventListener("drop", (event) => {
    $("#drop").hidden = true;
    if (!isOurs(event)) take(event, event.dataTransfer);
  });
}
