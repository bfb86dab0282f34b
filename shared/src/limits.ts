const KiB = 1024;
const MiB = 1024 * KiB;

/** Every bound in the product. `docs/reference.md` lists them, and a test keeps that list true. */
export const limits = {
  /** A protocol message is held whole and parsed at once, which blocks the gateway meanwhile. */
  messageBytes: 64 * MiB,
  /** Monaco holds a file in memory several times over. */
  fileBytes: 50 * MiB,
  /** An upload is streamed to disk, but one dropped by mistake shouldn't fill it. */
  uploadBytes: 1024 * MiB,
  /** Deleted files are kept in the state directory for this long. */
  trashDays: 30,
  /** Changes in one message. A checkout or an install makes more, and pages then read anew what they show. */
  changesAtOnce: 5000,
  /** Quick open holds every path in memory. */
  indexedFiles: 500_000,
  /** A search's matches are all sent to the page. */
  searchMatches: 20_000,
  /** Files with a git mark, all of which are sent whenever one changes. */
  gitChanges: 10_000,
  /** The gateway holds the text of each file with breakpoints, and compares it at every change. */
  followedSourceBytes: 8 * MiB,
  /** The protocol inspector's messages are kept whether it is open or not, and the oldest go past either bound. */
  inspectorMessages: 10_000,
  inspectorCharacters: 16 * MiB,
  /** One message may not push all the others out. */
  inspectorMessageCharacters: 1 * MiB,
  /** Every page holds a copy of the history, which drops its oldest stops past either bound. */
  historyStops: 20_000,
  historyBytes: 256 * MiB,
  /** A recording is unpacked into the page's memory. */
  recordingBytes: 256 * MiB,
  /** Deeper capture, for the history, ends at whichever of these it meets first. A list is one request's answer. */
  deepFrames: 20,
  deepLevels: 64,
  deepLists: 400,
  deepValues: 5000,
  deepMs: 2000,
  /** Of a long collection it takes only the start, which leaves room for the other variables. */
  deepElements: 300,
  /** Record ends here unless it is given another limit, since a program may never end. */
  recordedStops: 10_000,
  /** Children fetched at once, so that a huge collection opens as fast as a small one. */
  childrenPerPage: 100,
  /** Frames fetched at once, so that deep recursion doesn't slow every step. */
  framesPerPage: 50,
  /** A row shows this much of a value; the rest comes on demand. */
  valueCharacters: 1000,
  /** The console is sent whole to a page that joins, so it drops its oldest lines past either bound. */
  consoleLines: 100_000,
  consoleCharacters: 16 * MiB,
  /** A stop waits this long for slow values; later ones follow as they arrive. */
  snapshotWaitMs: 400,
  /** A language server with no page holds memory, so it waits only this long for a reload or a lost link. */
  warmServerMs: 300_000,
  /** A language server's log is sent whole to a page that takes the server over. */
  serverLogCharacters: 200_000,
  /** An adapter that hasn't answered `initialize` by now is taken to be stuck. */
  adapterStartMs: 30_000,
  /** Past this, the console says which request an adapter hasn't answered. The answer is still awaited. */
  adapterAnswerMs: 10_000,
  /** A paused program holds memory and ports, so a forgotten session ends. */
  unwatchedSessionMinutes: 30,
  /** Past this much unsent data on a socket, the process that feeds it is held back. */
  socketBacklogBytes: 1 * MiB,
  /** The Share dialog lists every link. */
  shareLinks: 100,
  /** A link that has been forgotten shouldn't work for long. */
  shareLinkDays: 7,
  /** A name has to fit in a menu. */
  nameCharacters: 40,
  /** A viewer isn't trusted, so all that it can make the gateway parse, hold or ask an adapter is bounded. */
  viewerMessageBytes: 256 * KiB,
  viewerRequestsPerSecond: 100,
  viewerConnections: 200,
  viewerQueriesPerStop: 2000,
  /** Each terminal holds a screen in the gateway's memory, and most hold a process. */
  terminals: 32,
  /** A terminal's scrollback is sent whole to a page that shows it. */
  terminalLines: 5000,
  /** Input that a terminal's program hasn't read yet waits in the gateway. */
  terminalInputBytes: 4 * MiB,
  /** An install's log is sent whole to a page that shows it, so only its end is kept. */
  installLogCharacters: 200_000,
  /** A hub gives up on a start by now. An image may have to be pulled, and a large repository cloned. */
  startMinutes: 20,
  /** It is shown in the dashboard and the audit log. */
  gitUrlCharacters: 2000,
  /** What a workspace says of its clone is kept in the hub's database, and sent with every list. */
  stepCharacters: 200,
  cloneProblemCharacters: 4000,
  /** The hub parses a stranger's request too, and none of its own routes needs more. */
  hubRequestBytes: 16 * KiB,
  /** A short password is guessed; a long one is only work. */
  shortestPassword: 10,
  longestPassword: 256,
  /** Each hash holds 32 MiB and a thread of the pool that files and DNS share. */
  hashesAtOnce: 2,
  hashesWaiting: 64,
  /** Wrong guesses are counted over this long: from an address, at an account from an address, and at an account. */
  guessMinutes: 15,
  guessesByAddress: 50,
  guessesByPair: 5,
  guessesByAccount: 20,
  /** A stolen cookie or a forgotten link shouldn't work for long. */
  loginDays: 14,
  invitationDays: 7,
  /** The provider is asked only at sign-in, so this is how long someone whom it has dropped stays in. */
  oidcLoginHours: 24,
  /** Audit entries fetched at once. */
  auditPage: 100,
  /** A request to Kubernetes' API is given up after this long, and made this many times while its fault may pass. */
  kubeRequestMs: 15_000,
  kubeTries: 5,
  /** A packet to an address that no pod has any more is dropped without a word. */
  kubeConnectMs: 3000,
  /** A kubelet tries for ever to pull an image or make a container, but someone is waiting. */
  kubeRetryingMs: 60_000,
  /** A pod on a node that is down never ends. */
  kubeStopMs: 60_000,
  /** A network plugin gets this long to apply the policies to a new pod. */
  kubeTrialMs: 10_000,
  /** A workspace that never answers shouldn't use up the hub's connections. They are counted for each of its users. */
  proxiedConnections: 512,
  /** A transfer in which nothing moves is given up. An app may be waiting at a breakpoint, so it has far longer. */
  gatewayStallMs: 120_000,
  previewStallMs: 3_600_000,
  /** A ticket is in an address, which may be written down, and is needed only for one redirect. */
  previewTicketMs: 30_000,
  /** A sandbox starts in about a second, unless many compete for the processors. */
  sandboxStartMs: 120_000,
  /** Each is named in a header of the embed's page, and a proxy's buffer for headers may be 4 KiB. */
  embedOrigins: 50,
  /** An embed needs three or four sockets, and a few requests. */
  embedConnections: 32,
  /** A reader is waiting. */
  embedStartMs: 60_000,
  /** How long a replica that was killed, or a spawner that failed, holds up the removal of a run. */
  embedHoldMs: 15_000,
} as const;
