/** Keeps what the gateway sends on one route's sockets from the page, from `hold` until `release`. */
export function socketGate(route) {
  let held = null;
  return {
    /** Comes before the page is opened. */
    fit: (page) =>
      page.routeWebSocket(route, (socket) =>
        socket.connectToServer().onMessage((text) => (held ? held.push(() => socket.send(text)) : socket.send(text))),
      ),
    hold() {
      held = [];
    },
    release() {
      for (const send of held) send();
      held = null;
    },
  };
}
