// Edits on their way to the server. Each is numbered and sent again with all later ones until it is acknowledged, so
// none is lost when the server is busy. Meanwhile the page shows the server's model with those edits previewed.

import { preview } from "./preview.js";

const LOST = "The server no longer has your election, which was too large for the address. Open its file again.";

export class Queue {
  pending = [];
  acknowledged = 0;
  last = 0;
  lost = false;

  constructor(send, changed) {
    Object.assign(this, { send, changed });
  }

  get nextNumber() {
    return this.last + 1;
  }

  receive(model, resend) {
    if (this.model && model.session !== this.model.session) {
      this.rejoin(model);
      resend = true;
    }
    // Until the new session has been told of the election, it shows another, which nobody needs to see.
    if (this.pending.some(({ op, n }) => op === "restore" && n > model.acknowledged)) {
      if (resend) this.resend();
      return this.changed();
    }
    this.lost &&= !model.canUndo;
    if (this.lost) model.notice ||= LOST;
    this.acknowledged = model.acknowledged;
    this.last = Math.max(this.last, model.acknowledged);
    this.pending = this.pending.filter(({ n }) => n > model.acknowledged);
    this.model = this.pending.reduce(preview, model);
    if (resend) this.resend();
    this.changed();
  }

  // The server has lost its session, as when a laptop sleeps. The address holds all edits but those still pending.
  rejoin({ session, canUndo: inUse }) {
    const { address: query, origin } = this.model;
    const edits = query && !inUse ? [{ op: "restore", query, origin }, ...this.pending] : [];
    this.pending = edits.map((edit) => ({ ...edit, session, n: ++this.last }));
    this.model = { ...this.model, session };
    this.lost = !query;
  }

  resend() {
    if (this.pending.length) this.send(this.pending);
  }

  push(edit) {
    const { session, origin, rows } = this.model;
    const message = { ...edit, n: ++this.last, session, origin, among: rows };
    this.lost = false;
    this.pending = [...this.pending, message];
    this.model = preview(this.model, message);
    this.changed();
    this.send(this.pending);
  }
}
