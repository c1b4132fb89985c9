// Buttons, keys and the browser's storage, wired to the review.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const review = new Review(data);
const hasTimes = review.words.some((word) => word.time);
const transcript = new Transcript(review, byId("transcript"), hasTimes);
const recording = new Recording(byId("audio"), (message) => {
  say(message);
  enableButtons();
});
const DONE = {
  remove: "Removed. Commas and capitals are mended when your file is written.",
  restore: "Restored.",
  tick: "Ticked as reviewed.",
  untick: "Unticked: the line keeps your changes, and teaches nothing.",
  threshold: "Less certain removals are restored, except in reviewed lines.",
};
let lastJump;
let isAtRisk = false;

function say(...message) {
  byId("message").replaceChildren(...message);
}

function enableButtons() {
  const { selected } = transcript;
  byId("remove").disabled = selected.every((word) => review.isRemoved(word));
  byId("restore").disabled = !selected.some((word) => review.isRemoved(word));
  byId("tick").disabled = !selected.length;
  byId("play").disabled = !selected.length || !recording.isOpen;
  byId("undo").disabled = !review.history.done;
  byId("redo").disabled = review.history.done === review.history.actions.length;
}

function draw() {
  const runs = transcript.draw();
  const removed = runs.filter((run) => run.isRemoved);
  const restored = runs.filter((run) => run.proposal && !run.isRemoved).length;
  const reviewed = review.lines.filter((line) => review.isReviewed(line)).length;
  byId("count").textContent = `${removed.length} removed, ${restored} restored, ${reviewed} of ${review.lines.length} lines reviewed`;
  for (const key of byId("legend").children) {
    const { kind } = key.dataset;
    key.textContent = `${kindName(kind)} ${removed.filter((run) => (run.proposal?.kind ?? "yours") === kind).length}`;
  }
  byId("threshold").value = review.threshold;
  byId("percent").textContent = `${review.threshold}%`;
  if (transcript.head) transcript.select(transcript.anchor, transcript.head);
  enableButtons();
}

// The storage holds the places of words, and never a word itself.
function remember() {
  try {
    localStorage.setItem(data.storage_key, JSON.stringify(review.history));
    isAtRisk = false;
  } catch {
    isAtRisk = true;
  }
  byId("forgetful").hidden = !isAtRisk;
}

function recall() {
  try {
    review.load(JSON.parse(localStorage.getItem(data.storage_key)));
  } catch {
    review.load(null);
  }
  draw();
}

function act(action) {
  review.act(action);
  remember();
  draw();
  say(DONE[action.type]);
}

function goTo(anchor, head, block) {
  transcript.select(anchor, head);
  transcript.focus(block);
  enableButtons();
}

function decide(type, words = transcript.selected) {
  if (!words.length) return;
  act({ type, first: words[0].index, last: words.at(-1).index });
  goTo(words[0], words.at(-1));
}

function toggle(words = transcript.selected) {
  decide(words.every((word) => review.isRemoved(word)) ? "restore" : "remove", words);
}

function tickAndGoOn() {
  if (!transcript.head) return;
  const [first, last] = [transcript.selected[0].line, transcript.selected.at(-1).line];
  act({ type: "tick", first: first.words[0].index, last: last.words.at(-1).index });
  const [next] = (review.lines[last.index + 1] ?? last).words;
  goTo(next, next);
}

function step(direction) {
  const action = review.step(direction);
  if (!action) return;
  remember();
  draw();
  say(direction < 0 ? "Undone." : "Redone.");
  if (action.type !== "threshold") goTo(review.words[action.first], review.words[action.last]);
}

function jump() {
  lastJump = review.leastCertainAfter(lastJump);
  if (!lastJump) return say("No removal is left undecided.");
  goTo(lastJump.words[0], lastJump.words.at(-1), "center");
  say(`Selected: ${describe(lastJump)}. Enter restores it.`);
  if (recording.isOpen) recording.play(lastJump.words);
}

function move(byWords, byLines, extend) {
  const { head, anchor } = transcript;
  let target = review.words[0];
  if (head) target = byWords ? review.words[head.index + byWords] : review.lines[head.line.index + byLines]?.words[0];
  if (target) goTo(extend && anchor ? anchor : target, target);
}

function save() {
  const link = element("a", { download: data.download });
  link.href = URL.createObjectURL(new Blob([review.toFile()], { type: "application/json" }));
  link.click();
  isAtRisk = false;
  say("To write your file, put the download beside it and run ", element("code", { textContent: data.command }));
}

const BUTTONS = {
  save,
  next: jump,
  remove: () => decide("remove"),
  restore: () => decide("restore"),
  tick: tickAndGoOn,
  undo: () => step(-1),
  redo: () => step(1),
  choose: () => byId("recording").click(),
  play: () => recording.playOrStop(transcript.selected),
};
const KEYS = {
  n: jump,
  r: tickAndGoOn,
  p: () => hasTimes && BUTTONS.play(),
  delete: BUTTONS.remove,
  backspace: BUTTONS.remove,
  escape: () => byId("next").focus(),
  enter: () => toggle(),
  " ": () => toggle(),
  arrowleft: (shift) => move(-1, 0, shift),
  arrowright: (shift) => move(1, 0, shift),
  arrowup: (shift) => move(0, -1, shift),
  arrowdown: (shift) => move(0, 1, shift),
};
const CONTROL_KEYS = { z: (shift) => step(shift ? 1 : -1), y: BUTTONS.redo, s: save };

for (const [id, press] of Object.entries(BUTTONS)) byId(id).addEventListener("click", press);

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const belongsToControl = event.target.matches("#threshold")
    ? key.startsWith("arrow")
    : event.target.matches("header button, summary") && (key === "enter" || key === " ");
  const press = (event.ctrlKey || event.metaKey ? CONTROL_KEYS : KEYS)[key];
  if (!press || belongsToControl || event.altKey) return;
  event.preventDefault();
  press(event.shiftKey);
});

transcript.root.addEventListener("click", ({ target }) => {
  const [line, removal, word] = [".line", ".removal", ".word"].map((selector) => transcript.wordsAt(target, selector));
  if (target.matches("input")) decide(target.checked ? "tick" : "untick", line);
  else if (target.matches(".time")) recording.play(line, 0);
  else if (transcript.adoptSelection()) enableButtons();
  else if (removal) toggle(removal);
  else if (word) goTo(word[0], word[0]);
});

transcript.root.addEventListener("focusin", ({ target }) => {
  if (target.matches(".removal:not(.selected)")) {
    const words = transcript.wordsAt(target, ".removal");
    transcript.select(words[0], words.at(-1));
    enableButtons();
  }
});

document.addEventListener("selectionchange", () => transcript.adoptSelection() && enableButtons());
byId("threshold").addEventListener("input", ({ target }) => act({ type: "threshold", value: target.valueAsNumber }));
byId("recording").addEventListener("change", ({ target }) => target.files[0] && recording.open(target.files[0]));
// Another tab with the same review.
addEventListener("storage", ({ key }) => key === data.storage_key && recall());
addEventListener("beforeunload", (event) => isAtRisk && event.preventDefault());

for (const kind of [...data.kinds, "yours"]) byId("legend").appendChild(element("span")).dataset.kind = kind;
document.title = `${data.heading.file} – Plainspoken review`;
byId("name").textContent = data.heading.file;
byId("listening").hidden = !hasTimes;
recall();
transcript.root.focus();
