// The recording, which is played straight from the reviewer's disk.

const CONTEXT_SECONDS = 2;

class Recording {
  isOpen = false;
  #stopsAt = 0;

  // `report` is called with a message when a file has opened, or has failed to.
  constructor(audio, report) {
    this.audio = audio;
    audio.addEventListener("timeupdate", () => audio.currentTime >= this.#stopsAt && audio.pause());
    audio.addEventListener("loadedmetadata", () => {
      this.isOpen = true;
      report(`Opened ${this.name}. Press P to hear what is selected, or click a line's time.`);
    });
    audio.addEventListener("error", () => {
      this.isOpen = false;
      report(`This browser cannot play ${this.name}. Convert it to MP3 or WAV.`);
    });
    this.report = report;
  }

  open(file) {
    URL.revokeObjectURL(this.audio.src);
    Object.assign(this, { isOpen: false, name: file.name });
    this.audio.src = URL.createObjectURL(file);
  }

  play(words, context = CONTEXT_SECONDS) {
    const times = words.map((word) => word.time).filter(Boolean);
    if (!this.isOpen) return this.report("Open the recording first.");
    if (!times.length) return this.report("The transcript has no time for these words.");
    const [start, end] = [times[0][0], times.at(-1)[1]];
    if (start > this.audio.duration) return this.report(`${this.name} ends before ${clock(start)}. Is it the right recording?`);
    this.#stopsAt = end + context;
    this.audio.currentTime = Math.max(0, start - context);
    // It is refused only when a pause overtakes it, or with an error that is reported above.
    this.audio.play().catch(() => {});
  }

  playOrStop(words) {
    if (this.audio.paused) this.play(words);
    else this.audio.pause();
  }
}
