"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const removals = [];
const WORD = /[\p{L}\p{N}]/u;

const isRestored = (removal) => removal.choice ?? removal.confidence * 100 < byId("threshold").valueAsNumber;

// A group is a few removals with the edits around them. This gives what each of its characters becomes.
function resolve(group) {
  const shown = [...group.characters, ""];
  const restored = group.removals.filter(isRestored);
  if (restored.length === group.removals.length) return shown;
  for (const [start, end, text] of group.edits) {
    shown.fill("", start, end);
    shown[start] = start === end ? text + shown[start] : text;
  }
  for (const removal of restored) {
    // It comes back with the punctuation after it, and the space before it if that would be missing.
    let { start, end } = removal;
    while (end < group.characters.length && !WORD.test(group.characters[end])) end++;
    const before = shown.slice(0, start).join("");
    const endsInWord = before ? WORD.test(before.at(-1)) : group.followsWord;
    if (endsInWord || /[,.;:!?]$/.test(before)) while (start > 0 && !shown[start - 1]) {
      if (WORD.test(group.characters[start - 1])) break;
      start--;
    }
    shown.splice(start, end - start, ...group.characters.slice(start, end));
    passCapital(group, shown, removal);
  }
  return shown;
}

// A capital that had moved past this removal now belongs on it.
function passCapital(group, shown, removal) {
  const next = shown.findIndex((text, at) => at >= removal.end && WORD.test(text));
  const hadMoved = next >= 0 && shown[next] !== group.characters[next];
  if (hadMoved) {
    shown[next] = group.characters[next];
    shown[removal.start] = shown[removal.start].toUpperCase();
  }
}

function reviewed(group) {
  const shown = resolve(group);
  const last = group.removals.at(-1);
  const isMixed = !isRestored(last) && group.removals.some(isRestored);
  // Without the last removal, the separator before it may be left hanging in front of a full stop.
  const head = shown.slice(0, last.start).join("");
  const tail = shown.slice(last.start).join("");
  const hangs = isMixed && !WORD.test((tail + group.next)[0] ?? "");
  return (hangs ? head.replace(/[ ,，、]+$/u, "") : head) + tail;
}

function draw(group) {
  const shown = resolve(group);
  for (const { element, start, end, isRemoval } of group.spans) {
    if (isRemoval) continue;
    const text = shown.slice(start, end).join("");
    element.textContent = text || group.characters.slice(start, end).join("");
    element.className = text ? "" : "mended";
  }
  for (const removal of group.removals) removal.element.setAttribute("aria-pressed", isRestored(removal));
}

function refresh(groups) {
  new Set(groups).forEach(draw);
  const restored = removals.filter(isRestored).length;
  byId("count").textContent = `${removals.length - restored} removed, ${restored} restored`;
  byId("percent").textContent = `${byId("threshold").value}%`;
}

function buildGroup(piece, previous, next) {
  const group = { characters: [...piece.text], edits: piece.edits, removals: [], spans: [] };
  group.followsWord = typeof previous === "string" && !/\s$/.test(previous);
  group.next = typeof next === "string" ? next.slice(0, 2) : "";
  const addSpan = (start, end, isRemoval) => {
    const element = byId("transcript").appendChild(document.createElement("span"));
    group.spans.push({ element, start, end, isRemoval });
    return element;
  };
  let at = 0;
  for (const [start, end, kind, confidence] of piece.removals) {
    for (; at < start; at++) addSpan(at, at + 1, false);
    const element = addSpan(at, end, true);
    element.textContent = group.characters.slice(at, end).join("");
    element.className = "removal";
    element.title = `${kind.replace("_", " ")}, ${Math.round(confidence * 100)}%`;
    element.tabIndex = 0;
    element.setAttribute("role", "button");
    Object.assign(element.dataset, { kind, index: removals.length });
    const removal = { start, end, kind, confidence, element, group, choice: null };
    group.removals.push(removal);
    removals.push(removal);
    at = Math.max(at, end);
  }
  for (; at <= group.characters.length; at++) addSpan(at, at + 1, false);
  return group;
}

function toggle(removal) {
  removal.choice = !isRestored(removal);
  refresh([removal.group]);
}

const pieces = data.pieces.map((piece, index) => {
  if (typeof piece !== "string") return buildGroup(piece, data.pieces[index - 1], data.pieces[index + 1]);
  byId("transcript").append(piece);
  return piece;
});

for (const kind of data.kinds) {
  const key = byId("legend").appendChild(document.createElement("span"));
  key.dataset.kind = kind;
  key.textContent = `${kind.replace("_", " ")} ${removals.filter((removal) => removal.kind === kind).length}`;
  byId("legend").append(" ");
}
document.title = `${data.name} – Plainspoken review`;
byId("name").textContent = data.name;
byId("transcript").lang = data.language ?? "";

byId("transcript").addEventListener("click", (event) => {
  const removal = removals[event.target.dataset.index];
  if (removal) toggle(removal);
});

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input") || event.altKey || event.ctrlKey || event.metaKey) return;
  const index = Number(event.target.dataset.index ?? -1);
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (step) removals[index + step]?.element.focus();
  else if (index >= 0 && (event.key === "Enter" || event.key === " ")) toggle(removals[index]);
  else return;
  event.preventDefault();
});

byId("threshold").addEventListener("input", () => {
  const changed = removals.filter((removal) => removal.element.ariaPressed !== String(isRestored(removal)));
  refresh(changed.map((removal) => removal.group));
});

byId("download").addEventListener("click", () => {
  const text = pieces.map((piece) => (typeof piece === "string" ? piece : reviewed(piece)));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(text, { type: "text/plain;charset=utf-8" }));
  link.download = data.download;
  link.click();
});

refresh(removals.map((removal) => removal.group));
