import { existsSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findGroups, processesIn } from '../../src/hub/spawners/sandbox/cgroup-tree.ts';
import { openSandbox } from '../../src/hub/spawners/sandbox/sandbox.ts';
import { failing, wait } from '../limits/edges.ts';
import { specWith } from './inside.ts';
import { noSandbox, ownNetwork } from './own-network.ts';
import { spawnerSuite } from './spawner-suite.ts';

/** The cgroups of a workspace, in all trees. */
async function groupsOf(id) {
  return (await findGroups('/sys/fs/cgroup', 'stillpoint-')).filter((folder) => folder.includes(id));
}

describe.skipIf(noSandbox)('sandboxes', () => {
  let network = null;
  afterAll(() => network?.close());
  const suite = spawnerSuite(async () => {
    network = await ownNetwork();
    return { open: openSandbox, env: { PATH: network.path }, outside: network.outside };
  });
  const homeOf = (id) => join(suite.options.stateDir, 'sandbox/homes', id);

  wait('sandboxStartMs', 1, () => {
    const deaf = vi.spyOn(suite.spawner, 'connect').mockRejectedValue(new Error('Nobody is there.'));
    onTestFinished(() => deaf.mockRestore());
    const spec = { ...specWith(), throwawayMiB: 1 };
    return failing(
      'did not answer within',
      suite.spawner.start(spec, () => {}, new AbortController().signal),
    );
  });

  test("names resolve, and the host's loopback is closed", async () => {
    const loopback = ['127.0.0.1', '10.0.2.2', '10.0.2.3', '0.0.0.0'].map((host) => `http://${host}:8081/`);
    expect(await network.fetch(loopback[0])).toBe('loopback');
    const answers = await suite.ours.get('http://outside.test:8080/', ...loopback);
    expect(answers).toEqual(['outside', ...loopback.map(() => 'unreachable')]);
  });

  test("slirp4netns, which unmounts all that it sees, is started away from the host's mounts", () => {
    expect(network.startedIn()).toMatch(/^mnt:/);
    expect(network.startedIn()).not.toBe(readlinkSync('/proc/self/ns/mnt'));
  });

  test("a workspace is not root on the host, and can't gain rights or write outside its own folders", async () => {
    const { ours } = suite;
    expect(statSync(join(homeOf(ours.id), 'project')).uid).toBe(65521);
    const program = `import ctypes, socket
def works(make):
    try: return make() != -1
    except OSError: return False
call = ctypes.CDLL(None).syscall
keyctl = ${process.arch === 'x64' ? 250 : 219}
print(works(socket.socket), works(lambda: socket.socket(socket.AF_VSOCK)), works(lambda: call(keyctl, 0, -3, 1)))`;
    const script = `whoami; grep -E '^(CapEff|NoNewPrivs)' /proc/self/status | xargs
      unshare --user true 2>/dev/null || echo refused
      python3 -c '${program}'
      awk '$4 ~ /^rw/ && $3 != "devtmpfs" { print $2 }' /proc/mounts | sort | xargs`;
    expect((await ours.sh(script)).split('\n')).toEqual([
      'workspace',
      'CapEff: 0000000000000000 NoNewPrivs: 1',
      'refused',
      'True False False',
      '/dev/pts /dev/shm /home/workspace /proc /tmp',
    ]);
  });

  test('the kernel holds the cap on processors', async () => {
    const files = (await groupsOf(suite.ours.id)).flatMap((folder) => [
      `${folder}/cpu.max`,
      `${folder}/cpu.cfs_quota_us`,
    ]);
    expect(readFileSync(files.find(existsSync), 'utf8')).toMatch(/^100000\b/);
  });

  test('Python is debugged inside', async () => {
    const { value } = await suite.ours.debug('main.py', 'answer = 6 * 7\nprint(answer)  # BREAK');
    expect(await value('answer')).toBe('42');
  });

  test('when a gateway dies, so do its programs and its network, and it can start again', async () => {
    const { theirs, spawner } = suite;
    const [group] = await groupsOf(theirs.id);
    expect((await processesIn(group)).length).toBeGreaterThan(5);
    await theirs.sh('chmod 0 ~; (sleep 0.1; kill -9 2) >/dev/null 2>&1 &');
    await expect.poll(() => spawner.running()).not.toContain(theirs.id);
    await expect(spawner.connect(theirs.id)).rejects.toThrow("can't be reached");
    suite.theirs = await suite.start(theirs.spec);
    expect(await suite.theirs.sh('ls main.js')).toBe('main.js');
  });

  test('C is debugged inside', async () => {
    const program = 'int main(void) {\n  int answer = 6 * 7;\n  return answer; // BREAK\n}';
    expect(await (await suite.theirs.debug('main.c', program)).value('answer')).toBe('42');
  });

  test('a gateway that fails at its start says why, and leaves no cgroup', async () => {
    const { theirs, spawner } = suite;
    await theirs.sh('cd; mv project aside; touch project');
    await expect(suite.start(theirs.spec)).rejects.toMatchObject({
      problem: { message: expect.stringContaining('ended as it started'), detail: expect.stringContaining('EEXIST') },
    });
    expect(await groupsOf(theirs.id)).toEqual([]);
    await expect(spawner.remove('../../etc')).rejects.toThrow("not a workspace's id");
  });
});
