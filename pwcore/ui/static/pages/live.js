// The component by which questions about a drag reach the server, and its answers come back. It shows nothing.

export const channel = { ask: null, hear: null };

export function create(_root, send) {
  channel.ask = send.queue;
  return (answer) => channel.hear?.(answer);
}
