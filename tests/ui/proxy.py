"""A reverse proxy on this machine that serves the app below a path, and strips that path as university servers do."""

import re
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

PREFIX = "/apps/voting"


@dataclass
class Proxy:
    url: str = ""
    strays: list[str] = field(default_factory=list)  # the paths asked for outside the prefix


def _pump(source, target):
    with suppress(OSError):
        while block := source.recv(2**16):
            target.sendall(block)
        target.shutdown(socket.SHUT_WR)


def _read_head(client):
    head = b""
    while not head.endswith(b"\r\n\r\n") and (byte := client.recv(1)):
        head += byte
    return head.decode("latin1")


@contextmanager
def stripping_proxy(server):
    proxy = Proxy()

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            if not (head := _read_head(self.request)):
                return
            path = head.split()[1]
            if not re.match(rf"{PREFIX}(/|\?|$)", path):
                proxy.strays.append(path)
                self.request.sendall(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
            elif not path.startswith(PREFIX + "/"):
                moved = f"HTTP/1.1 301 Moved\r\nLocation: {path.replace(PREFIX, PREFIX + '/', 1)}\r\n"
                self.request.sendall(f"{moved}Content-Length: 0\r\nConnection: close\r\n\r\n".encode())
            else:
                self.forward(head.replace(PREFIX, "", 1))

        def forward(self, head):
            """One request for each connection, since only its first is rewritten."""
            with socket.create_connection(("127.0.0.1", int(server.url.rpartition(":")[2]))) as app:
                app.sendall(re.sub("(?i)connection: keep-alive", "Connection: close", head).encode("latin1"))
                threading.Thread(target=_pump, args=(self.request, app), daemon=True).start()
                _pump(app, self.request)

    class Listener(socketserver.ThreadingTCPServer):
        daemon_threads, request_queue_size = True, 64

    with Listener(("127.0.0.1", 0), Handler) as listener:
        proxy.url = f"http://127.0.0.1:{listener.server_address[1]}{PREFIX}"
        threading.Thread(target=listener.serve_forever, daemon=True).start()
        try:
            yield proxy
        finally:
            listener.shutdown()
