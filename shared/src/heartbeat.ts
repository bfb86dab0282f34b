// A browser can't see a WebSocket's pings, so a page asks the gateway for a heartbeat that it can see.

/** In a socket's address, it asks for the heartbeat. Its value names the socket, and is the same when that is opened anew. */
export const LINK_PARAMETER = 'link';
/** Counts up each time that the socket of a name is opened. */
export const ATTEMPT_PARAMETER = 'attempt';
export const BEAT = '';
export const BEAT_MS = 3000;
