// Edits on their way to the server. Each is numbered and sent again with all later ones until it is acknowledged, so
// none is lost when the server is busy. Meanwhile the page shows the server's model with those edits previewed.

import { preview } from "./preview.js";

export class Queue {
  pending = [];
  acknowledged = 0;
  last = 0;

  constructor(send, changed) {
    Object.assign(this, { send, changed });
  }

  get nextNumber() {
    return this.last + 1;
  }

  receive(model, resend) {
    this.acknowledged = model.acknowledged;
    this.last = Math.max(this.last, model.acknowledged);
    this.pending = this.pending.filter(({ n }) => n > model.acknowledged);
    this.model = this.pending.reduce(preview, model);
    if (resend) this.resend();
    this.changed();
  }

  resend() {
    if (this.pending.length) this.send(this.pending);
  }

  push(edit) {
    const { origin, rows } = this.model;
    const message = { ...edit, n: ++this.last, origin, among: rows };
    this.pending = [...this.pending, message];
    this.model = preview(this.model, message);
    this.changed();
    this.send(this.pending);
  }
}
