/** The barrier between a job's processes and every server, with no Spark around it. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { barrierWords } from '../../operator/src/experiment/job/commands.ts';
import { bubblewrap } from '../../operator/src/local/sandbox/barrier.ts';
import { guardJar } from '../../operator/src/toolchain/guard.ts';
import { sparkPython } from '../../operator/src/toolchain/python.ts';
import { startGreeter } from '../support/greeter.ts';
import { folderWith } from '../support/study-folder.ts';

const python = await sparkPython();
const jar = await guardJar();
const inPython = (code: string) => [python, '-c', `import ctypes, socket, sys\n${code}`];
const barrier = (...given: string[]) => barrierWords(python, jar, ['supervise', ...given]);

async function supervise(command: string[], given: string[] = [], around: string[] = []) {
  const note = join(folderWith({}), 'note');
  const [program, ...words] = [...around, ...barrier(...given), ...command];
  const { exitCode, stdout } = await execa(program, words, {
    env: { STAGEWATCH_NOTE: note },
    reject: false,
  });
  return { exitCode, stdout, note: existsSync(note) ? readFileSync(note, 'utf8') : undefined };
}

const CALLERS = {
  Python: (port: number) =>
    inPython(`print(socket.create_connection(("localhost", ${port})).recv(5).decode())`),
  'a child of a shell': (port: number) => [
    'sh',
    '-c',
    `bash -c 'cat < /dev/tcp/127.0.0.1/${port}'`,
  ],
  'an IPv6 socket': (port: number) =>
    inPython(`s = socket.socket(socket.AF_INET6); s.connect(("::ffff:127.0.0.1", ${port}))
print(s.recv(5).decode())`),
  'a send that also connects': (port: number) =>
    inPython(`s = socket.socket(); s.sendmsg([b"x"], [], socket.MSG_FASTOPEN, ("127.0.0.1", ${port}))
print("hello")`),
};

test.for(Object.entries(CALLERS))('%s reaches a server only as advised', async ([, caller]) => {
  const { calls, port } = await startGreeter();
  const refused = await supervise(caller(port), [`localhost:${port + 1}`, 'elsewhere.invalid:1']);
  expect(refused).toMatchObject({ exitCode: 1, stdout: '' });
  expect(calls).toEqual([]);

  const [, server] = /pass --allow (\S+),/.exec(refused.note);
  expect(server).toBe(`localhost:${port}`);
  expect(await supervise(caller(port), [server])).toEqual({ exitCode: 0, stdout: 'hello' });
});

test.for(['localhost', '127.0.0.1', 'LOCAL*', '127.0.*', '*'])('%s allows it', async (host) => {
  const { port } = await startGreeter();
  expect(await supervise(CALLERS.Python(port), [host])).toEqual({ exitCode: 0, stdout: 'hello' });
});

test('a Unix socket is a server too, and so is a port that takes datagrams', async () => {
  const path = join(folderWith({}), 'db.sock');
  const { calls } = await startGreeter({ path });
  const caller = inPython(`s = socket.socket(socket.AF_UNIX); s.connect("${path}")
print(s.recv(5).decode())`);
  expect((await supervise(caller)).note).toContain(`pass --allow ${path},`);
  expect(calls).toEqual([]);
  expect(await supervise(caller, [path])).toEqual({ exitCode: 0, stdout: 'hello' });

  const datagram = inPython(`s = socket.socket(type=socket.SOCK_DGRAM); s.bind(("127.0.0.1", 0))
s.sendto(b"x", s.getsockname())`);
  expect((await supervise(datagram)).note).toMatch(/pass --allow localhost:\d+,/);
});

test("a job's processes reach each other, and its exit code is kept", async () => {
  const job = inPython(`import subprocess
for family, address in (socket.AF_INET, ("", 0)), (socket.AF_UNIX, "${folderWith({})}/own"):
    server = socket.socket(family); server.bind(address); server.listen()
    call = f"import socket; socket.socket({int(family)}).connect({server.getsockname()!r})"
    subprocess.run([sys.executable, "-c", call], check=True)
sys.exit(7)`);
  expect(await supervise(job)).toEqual({ exitCode: 7, stdout: '' });
});

test('a host is named as the job has looked it up', async () => {
  const folder = folderWith({ 'resolv.conf': 'nameserver 127.0.0.1\n' });
  // In a network of its own, this is the DNS server and the database. It has no reverse names.
  const network = inPython(`import subprocess, threading
dns = socket.socket(type=socket.SOCK_DGRAM); dns.bind(("127.0.0.1", 53))
database = socket.create_server(("127.0.0.7", 5432))
def answer():
    while True:
        question, asker = dns.recvfrom(512)
        found = question.endswith(bytes([0, 1, 0, 1]))
        record = bytes([192, 12, 0, 1, 0, 1, 0, 0, 0, 9, 0, 4, 127, 0, 0, 7]) * found
        dns.sendto(question[:2] + bytes([133, 128, 0, 1, 0, found, 0, 0, 0, 0]) + question[12:] + record, asker)
threading.Thread(target=answer, daemon=True).start()
sys.exit(subprocess.call(sys.argv[1:]))`);
  const around = [
    ...[await bubblewrap(), '--dev-bind', '/', '/', '--unshare-user', '--uid', '0'],
    ...['--unshare-net', '--cap-add', 'ALL', '--ro-bind', `${folder}/resolv.conf`],
    ...['/etc/resolv.conf', ...network],
  ];
  const caller = inPython('socket.create_connection(("db.shop.test", 5432))');
  expect((await supervise(caller, [], around)).note).toContain('pass --allow db.shop.test:5432,');
  expect(await supervise(caller, ['*.shop.test'], around)).toEqual({ exitCode: 0, stdout: '' });
});

test('where the barrier cannot be put up, the job runs only if that is accepted', async () => {
  // Linux lets a process have one supervisor.
  const refused = await supervise(['echo', 'ran'], [], barrier());
  expect(refused).toMatchObject({ exitCode: 1, stdout: '' });
  expect(refused.note).toMatch(/could reach any server.*pass --unguarded/);
  const accepted = await supervise(['echo', 'ran'], ['+unguarded'], barrier());
  expect(accepted).toEqual({ exitCode: 0, stdout: 'ran' });
});
