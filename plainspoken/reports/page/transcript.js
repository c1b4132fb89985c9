// The transcript on the screen, and which of its words are selected.

const LINES_A_SECTION = 30;

function element(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const padded = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(rest)}`;
}

const kindName = (kind) => kind.replace("_", " ");
const describe = (proposal) =>
  proposal ? `${kindName(proposal.kind)}, ${Math.round(proposal.confidence * 100)}% certain` : "removed by you";

class Transcript {
  // The selected words, in order. `anchor` is the end that stays when the selection grows, and `head` the other.
  selected = [];
  anchor;
  head;
  #meanings = new WeakMap();

  constructor(review, root, hasTimes) {
    Object.assign(this, { review, root });
    let [speaker, section] = [null, null];
    for (const line of review.lines) {
      const { saved } = line.passage;
      if (line.index % LINES_A_SECTION === 0) section = root.appendChild(element("section"));
      if (saved.speaker !== speaker) section.append(element("h2", { textContent: (speaker = saved.speaker) }));
      const row = section.appendChild(element("div", { className: "line" }));
      line.box = element("input", { type: "checkbox", title: "Reviewed", tabIndex: -1, autocomplete: "off" });
      line.paragraph = element("p", { lang: saved.language });
      row.append(line.box);
      if (hasTimes) {
        const time = line.words[0].time;
        row.append(element("button", { className: "time", tabIndex: -1, textContent: time ? clock(time[0]) : "" }));
      }
      row.append(line.paragraph);
      this.#meanings.set(row, line.words);
    }
  }

  // The words that the nearest element of this selector around `target` stands for.
  wordsAt(target, selector) {
    return this.#meanings.get(target.closest(selector));
  }

  // Draws the lines that have changed, and gives the runs of all.
  draw() {
    return this.review.lines.flatMap((line) => {
      const runs = this.review.runs(line);
      const look = runs.map((run) => `${run.words.length}${run.isRemoved}`).join();
      if (look !== line.look) line.paragraph.replaceChildren(line.opening, ...runs.flatMap((run) => this.#nodes(run)));
      line.look = look;
      if (line.box.checked !== this.review.isReviewed(line)) line.box.checked = !line.box.checked;
      return runs;
    });
  }

  #nodes({ words, proposal, isRemoved }) {
    const nodes = words.flatMap((word) => {
      word.element ??= element("span", { className: "word", textContent: word.text });
      this.#meanings.set(word.element, [word]);
      return [word.element, word.after];
    });
    if (!proposal && !isRemoved) return nodes;
    const removal = element("span", { className: "removal", title: describe(proposal), tabIndex: 0 });
    removal.setAttribute("role", "button");
    removal.setAttribute("aria-pressed", !isRemoved);
    removal.dataset.kind = proposal?.kind ?? "yours";
    for (const node of nodes.slice(0, -1)) removal.append(node);
    this.#meanings.set(removal, words);
    return [removal, nodes.at(-1)];
  }

  select(anchor, head) {
    Object.assign(this, { anchor, head });
    this.selected = this.review.words.slice(Math.min(anchor.index, head.index), Math.max(anchor.index, head.index) + 1);
    for (const old of this.root.querySelectorAll(".selected")) old.classList.remove("selected");
    const removal = this.#selectedRemoval();
    for (const node of removal ? [removal] : this.selected.map((word) => word.element)) node.classList.add("selected");
  }

  #selectedRemoval() {
    const words = this.wordsAt(this.head.element, ".removal");
    const isWhole = words?.[0] === this.selected[0] && words.at(-1) === this.selected.at(-1);
    return isWhole ? this.head.element.parentElement : null;
  }

  // Gives the selection the keyboard. `block` is as for `scrollIntoView`.
  focus(block = "nearest") {
    getSelection().removeAllRanges();
    const target = this.#selectedRemoval() ?? Object.assign(this.head.element, { tabIndex: -1 });
    target.focus({ preventScroll: true });
    target.scrollIntoView({ block });
  }

  // Selects each word of which the browser's own selection covers a character. Says whether there was one.
  adoptSelection() {
    const selection = getSelection();
    if (selection.isCollapsed) return false;
    const [range, words] = [selection.getRangeAt(0), this.review.words];
    const firstThat = (holds) => {
      let [low, high] = [0, words.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (holds(words[middle].element.firstChild)) high = middle;
        else low = middle + 1;
      }
      return low;
    };
    const first = firstThat((text) => range.comparePoint(text, text.length - 1) >= 0);
    const end = firstThat((text) => range.comparePoint(text, 1) > 0);
    if (first < end) this.select(words[first], words[end - 1]);
    return first < end;
  }
}
