// Verdicts that follow a drag. One question is on its way at a time, and the next is about wherever the hand is by
// then, so nothing piles up. The answers are the server's exact ones; they change nothing there.

const FRESH_FOR = 300; // ms for which an answer may trail the hand before it is shown as out of date
const LEAST_INTERVAL = 135; // ms between questions: more answers than that cannot be read, and cost frames
const LOST_AFTER = 2000;
const MOST_MISSES = 2; // answers in a row that did not come in time, after which the verdicts wait for the drop

export class Follower {
  number = 0;

  // `ask(question)` sends one. `changed()` hears when there is something new to show.
  constructor(queue, ask, changed) {
    Object.assign(this, { queue, ask, changed });
    this.reset();
  }

  reset() {
    for (const timer of [this.ageing, this.pause, this.deadline]) clearTimeout(timer);
    Object.assign(this, { ageing: null, pause: null, deadline: null });
    Object.assign(this, { edit: null, asked: null, answered: null, shown: null, dropped: null });
    Object.assign(this, { stale: false, misses: 0, updates: 0 });
  }

  // The hand has moved: a drop would now make this edit.
  move(edit) {
    if (this.dropped) this.forgetDrop();
    if (same(edit, this.edit)) return;
    this.edit = edit;
    this.age();
    this.askNext();
  }

  // The last answer stays on show until the server has answered the edit with this number.
  drop(number) {
    clearTimeout(this.deadline);
    Object.assign(this, { dropped: number, asked: null });
  }

  forgetDrop() {
    const { shown } = this;
    this.reset();
    this.shown = shown;
  }

  // The server has sent a new model.
  refresh() {
    if (this.dropped && this.queue.acknowledged >= this.dropped) this.reset();
    else this.askNext();
  }

  hear({ n, shown }) {
    if (!this.asked || n !== this.number) return;
    clearTimeout(this.deadline);
    const { edit, after } = this.asked;
    this.asked = null;
    if (shown) {
      clearTimeout(this.ageing);
      Object.assign(this, { shown, answered: edit, ageing: null, stale: false, misses: 0, updates: this.updates + 1 });
      if (!same(edit, this.edit)) this.age();
    } else if (after === this.queue.acknowledged) {
      this.misses += 1;
    }
    this.askNext();
    if (shown) this.changed();
  }

  age() {
    if (same(this.edit, this.answered)) {
      clearTimeout(this.ageing);
      Object.assign(this, { ageing: null, stale: false });
      return;
    }
    this.ageing ??= setTimeout(() => {
      this.stale = true;
      this.changed();
    }, FRESH_FOR);
  }

  askNext() {
    const { edit, queue } = this;
    const { origin, rows, working, hidden, hint } = queue.model;
    const waiting = this.asked || this.pause || this.dropped || queue.pending.length > 0;
    if (!edit || waiting || working || hidden || hint || this.misses >= MOST_MISSES || same(edit, this.answered))
      return;
    this.asked = { edit, after: queue.acknowledged };
    this.pause = setTimeout(() => {
      this.pause = null;
      this.askNext();
    }, LEAST_INTERVAL);
    this.deadline = setTimeout(() => this.hear({ n: this.number }), LOST_AFTER);
    this.number += 1;
    this.ask({ n: this.number, after: queue.acknowledged, edit: { ...edit, origin, among: rows } });
  }

  // The model with the verdicts of the latest answer.
  over(model) {
    if (!this.edit) return model;
    if (model.hidden || model.hint) return { ...model, outdated: false };
    if (!this.shown) return { ...model, outdated: this.stale };
    const { standings, ...answer } = this.shown;
    const candidates = model.candidates.map((candidate) => ({ ...candidate, ...standings?.[candidate.name] }));
    const about = model.about && { ...model.about, shows: null };
    const unfinished = ["drag"]; // what the answer had no time for comes after the drop
    return {
      ...model,
      story: null,
      tieBreakMatters: null,
      about,
      unfinished,
      ...answer,
      candidates,
      outdated: this.stale,
    };
  }
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
