// What is decided. The state is always a replay of the reviewer's actions, which gives undo, redo and reload at once.

class Review {
  constructor(data) {
    this.heading = data.heading;
    this.words = [];
    this.lines = [];
    this.proposals = [];
    this.passages = data.passages.map((passage) => this.#read(passage));
    this.load(null);
  }

  #read({ saved, starts, ends, times, lines, proposals, added }) {
    const characters = [...saved.text];
    const text = (start, end) => characters.slice(start, end).join("");
    const passage = { saved, text, lines: [] };
    const base = this.words.length;
    // An opening quote or bracket goes with the line that it opens.
    const opening = (at) => (at ? text(ends[at - 1], starts[at]).match(/(?<=\s)\S*$|[「『（《“]*$/u)[0] : text(0, starts[0]));
    for (const [first, end, isReviewed] of lines) {
      const line = { passage, index: this.lines.length, words: [], opening: opening(first), wasReviewed: isReviewed };
      for (let at = first; at < end; at++) {
        const word = { line, index: base + at, start: starts[at], end: ends[at], time: times[at] };
        word.text = text(word.start, word.end);
        word.after = text(word.end, starts[at + 1]);
        if (at + 1 === end && end < starts.length) word.after = word.after.slice(0, word.after.length - opening(end).length);
        line.words.push(word);
        this.words.push(word);
      }
      passage.lines.push(line);
      this.lines.push(line);
    }
    for (const [first, end, kind, confidence, isRestored] of proposals) {
      const proposal = { kind, confidence, words: this.words.slice(base + first, base + end) };
      for (const word of proposal.words) Object.assign(word, { proposal, earlierChoice: isRestored ? false : undefined });
      this.proposals.push(proposal);
    }
    for (const at of added) this.words[base + at].earlierChoice = true;
    return passage;
  }

  // `history` is an earlier value of `this.history`, or null.
  load(history) {
    this.history = history ?? { actions: [], done: 0 };
    this.#replay();
  }

  #replay() {
    this.threshold = 0;
    for (const word of this.words) word.choice = word.earlierChoice;
    for (const line of this.lines) line.reviewedAt = line.wasReviewed ? 0 : undefined;
    for (const action of this.history.actions.slice(0, this.history.done)) this.#apply(action);
  }

  #apply({ type, first, last, value }) {
    if (type === "threshold") {
      this.threshold = value;
      return;
    }
    for (const word of this.words.slice(first, last + 1)) {
      // A reviewed line keeps the threshold that it was read at, so that the slider cannot change it unseen.
      word.line.reviewedAt = type === "untick" ? undefined : (word.line.reviewedAt ?? this.threshold);
      if (type !== "untick") word.choice = type === "tick" ? this.isRemoved(word) : type === "remove";
    }
  }

  // An action is "remove", "restore", "tick" or "untick" for the words `first` to `last`, or a "threshold".
  act(action) {
    const actions = this.history.actions.slice(0, this.history.done);
    if (action.type === "threshold" && actions.at(-1)?.type === "threshold") actions.pop();
    this.history = { actions: [...actions, action], done: actions.length + 1 };
    this.#apply(action);
  }

  // Undo with -1, and redo with 1. Gives the action, if there was one.
  step(direction) {
    const { actions, done } = this.history;
    const action = actions[direction < 0 ? done - 1 : done];
    if (action) this.load({ actions, done: done + direction });
    return action;
  }

  isReviewed(line) {
    return line.reviewedAt !== undefined;
  }

  isRemoved({ choice, proposal, line }) {
    return choice ?? (proposal ? proposal.confidence * 100 >= (line.reviewedAt ?? this.threshold) : false);
  }

  // A line in stretches of words that have the same proposal, or none, and the same fate.
  runs(line) {
    const runs = [];
    for (const word of line.words) {
      const [run, isRemoved] = [runs.at(-1), this.isRemoved(word)];
      if (run && run.proposal === word.proposal && run.isRemoved === isRemoved) run.words.push(word);
      else runs.push({ proposal: word.proposal, isRemoved, words: [word] });
    }
    return runs;
  }

  // The undecided removal that follows `current` in order of confidence. After the last comes the first again.
  leastCertainAfter(current) {
    const order = [...this.proposals].sort((one, other) => one.confidence - other.confidence);
    const next = order.indexOf(current) + 1;
    const isOpen = (word) => word.choice === undefined && !word.line.wasReviewed && this.isRemoved(word);
    return [...order.slice(next), ...order.slice(0, next)].find((proposal) => proposal.words.some(isOpen));
  }

  // The file that `clean --decisions` and `train` read: a passage a line.
  toFile() {
    const passages = this.passages.map(({ saved, text, lines }) => {
      const span = (words) => ({ start: words[0].start, end: words.at(-1).end });
      const entry = ({ words, proposal }) => {
        const { start, end } = span(words);
        return { start, end, text: text(start, end), kind: proposal?.kind ?? null, confidence: proposal?.confidence ?? 1 };
      };
      const runs = lines.flatMap((line) => this.runs(line));
      return JSON.stringify({
        ...saved,
        removed: runs.filter((run) => run.isRemoved).map(entry),
        restored: runs.filter((run) => run.proposal && !run.isRemoved).map(entry),
        reviewed: lines.filter((line) => this.isReviewed(line)).map((line) => span(line.words)),
      });
    });
    return `${JSON.stringify(this.heading).slice(0, -1)},"passages":[\n${passages.join(",\n")}\n]}\n`;
  }
}
