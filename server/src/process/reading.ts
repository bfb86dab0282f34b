import { readdir, readFile, readlink } from 'node:fs/promises';

/** Linux's numbers for `read` and `readv`, and for the forms of `select` and `epoll_wait`. */
const CALLS: Partial<Record<NodeJS.Architecture, { read: number[]; select: number[]; epoll: number[] }>> = {
  x64: { read: [0, 19], select: [23, 270], epoll: [232, 281, 441] },
  arm64: { read: [63, 65], select: [72], epoll: [22, 441] },
};
const EPOLLIN = 1;

/** A thread may end at any moment, and then has nothing to say. */
const textOf = (file: string): Promise<string> => readFile(file, 'latin1').catch(() => '');

/** The descriptors on whose input a thread is asleep. One that a debugger has stopped is not asleep. */
async function awaitedDescriptors(thread: string): Promise<number[]> {
  const [call = -1, argument = -1] = (await textOf(`${thread}/syscall`)).split(' ').map(Number);
  const calls = CALLS[process.arch];
  const reads = calls?.read.includes(call);
  // GNU readline waits so. The argument counts descriptors from 0, so 1 is standard input alone.
  const selects = calls?.select.includes(call) && argument === 1;
  if (!reads && !selects && !calls?.epoll.includes(call)) return [];
  if (!/\) S [^)]*$/.test(await textOf(`${thread}/stat`))) return [];
  if (reads || selects) return [reads ? argument : 0];
  const watched = (await textOf(`${thread}/fdinfo/${argument}`)).matchAll(/^tfd: +(\d+) events: +(\w+)/gm);
  return [...watched].filter(([, , events = '']) => Number.parseInt(events, 16) & EPOLLIN).map(([, fd]) => Number(fd));
}

async function familyReads(pid: string, devices: string[]): Promise<boolean> {
  for (const id of await readdir(`/proc/${pid}/task`).catch(() => [])) {
    const thread = `/proc/${pid}/task/${id}`;
    for (const descriptor of await awaitedDescriptors(thread)) {
      if (devices.includes(await readlink(`${thread}/fd/${descriptor}`).catch(() => ''))) return true;
    }
    for (const child of (await textOf(`${thread}/children`)).match(/\d+/g) ?? []) {
      if (await familyReads(child, devices)) return true;
    }
  }
  return false;
}

/** Whether a process or a descendant is blocked reading its terminal, or `undefined` if the system doesn't say. */
export async function readsTerminal(pid: number): Promise<boolean | undefined> {
  if (process.platform !== 'linux' || !CALLS[process.arch] || !(await textOf(`/proc/${pid}/syscall`))) return undefined;
  const links = await Promise.all([0, 1, 2].map((fd) => readlink(`/proc/${pid}/fd/${fd}`).catch(() => '')));
  return familyReads(String(pid), ['/dev/tty', ...links.filter((link) => link.startsWith('/dev/pts/'))]);
}
