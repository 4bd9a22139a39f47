// Conveniences only: every page works without them.
"use strict";

const inputs = [...document.querySelectorAll("input[type=file]")];

function describe(input) {
  const files = [...input.files];
  const all = inputs.flatMap((input) => [...input.files]);
  // Each file is sent with a few hundred bytes of its own.
  const bytes = all.reduce((sum, file) => sum + file.size + 1000, 10000);
  const tooMuch = bytes > input.dataset.mostBytes || files.length > input.dataset.mostFiles;
  const refusal = `That is more than the page takes: ${input.dataset.limits}.`;
  if (tooMuch) input.value = "";
  say(input, tooMuch ? refusal : "", tooMuch);
  list(input);
}

// A folder's files are not listed, since it has hundreds.
function list(input) {
  const files = input.webkitdirectory ? [] : [...input.files];
  const items = files.slice(0, 30).map((file) => {
    const button = Object.assign(document.createElement("button"), {
      type: "button", className: "small", textContent: "Remove", ariaLabel: `Remove ${file.name}`,
    });
    button.addEventListener("click", () => {
      choose(input, files.filter((other) => other !== file));
      input.focus();
    });
    return item(`${file.name} `, button);
  });
  if (files.length > items.length) items.push(item(`and ${files.length - items.length} more`));
  input.parentElement.nextElementSibling.replaceChildren(...items);
}

function item(...content) {
  const element = document.createElement("li");
  element.append(...content);
  return element;
}

function choose(input, files) {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  input.files = transfer.files;
  describe(input);
}

function say(input, text, isProblem) {
  const output = input.parentElement.querySelector("output");
  output.textContent = text;
  output.classList.toggle("fails", isProblem);
}

// A file keeps its folders in its name, so that the page can say where it lies.
async function filesUnder(entry) {
  const ask = (method, of) => new Promise((resolve, reject) => of[method](resolve, reject));
  if (entry.isFile) return [new File([await ask("file", entry)], entry.fullPath.slice(1))];
  const reader = entry.createReader();
  const found = [];
  for (let batch; (batch = await ask("readEntries", reader)).length; ) {
    for (const inner of batch) found.push(...(await filesUnder(inner)));
  }
  return found;
}

async function receive(event) {
  event.preventDefault(); // Otherwise a file that misses its box opens in place of the page.
  const box = event.target.closest(".drop");
  const input = box?.querySelector("input") ?? inputs.find((empty) => !empty.files.length) ?? inputs[0];
  let dropped = [...event.dataTransfer.files];
  if (!input || !dropped.length) return;
  input.focus();
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry());
  if (entries.some((entry) => entry?.isDirectory)) {
    if (!input.webkitdirectory) {
      return say(input, "That is a folder. Open it, select its files, and drop those.", true);
    }
    try {
      dropped = (await Promise.all(entries.map(filesUnder))).flat();
    } catch {
      return say(input, "A file in that folder could not be read. Check your access to it.", true);
    }
  }
  if (!input.multiple && dropped.length > 1) return say(input, "This box takes one file.", true);
  const isKept = (file) => input.multiple && !dropped.some((other) => other.name === file.name);
  choose(input, [...[...input.files].filter(isKept), ...dropped]);
}

async function follow(address) {
  const step = document.getElementById("step");
  try {
    for (;;) {
      const state = await (await fetch(address)).json();
      if (state.ended) return location.reload();
      if (step.textContent !== state.step) step.textContent = state.step;
      document.getElementById("seconds").textContent = `${state.seconds} s`;
    }
  } catch {
    step.textContent = "eqbook has stopped. Start it again.";
    document.querySelector("progress").remove();
  }
}

for (const input of inputs) input.addEventListener("change", () => describe(input));
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", receive);
const [unit, sameUnit] = [".quick [name=temperature_unit]", "#same-unit"].map((it) => document.querySelector(it));
if (sameUnit) {
  const repeat = () => (sameUnit.textContent = unit.selectedOptions[0].textContent);
  unit.addEventListener("change", repeat);
  window.addEventListener("pageshow", repeat); // The browser may restore an earlier choice.
}
const progress = document.getElementById("progress");
if (progress) follow(progress.dataset.address);
