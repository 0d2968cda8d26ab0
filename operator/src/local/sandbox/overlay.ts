/** A copy-on-write view of the whole local disk, made by bubblewrap from Linux's overlay file system. */
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

/** The kinds of file system that can lie under an overlay. Any other is read-only to a trial. */
const COPYABLE = /^(ext[234]|xfs|btrfs|zfs|f2fs|tmpfs|overlay|nfs4?|virtiofs|9p)$/;
const OF_THE_KERNEL = ['/proc', '/sys', '/dev'];
/** Sockets do not work through an overlay, and a job looks up its user and hosts by these. */
const OF_SOCKETS = ['/run', '/var/lib/sss'];
/** Deeper folders with mounts in them are left read-only, since a container engine has hundreds. */
const DEEPEST = 3;
const STICKY = 0o1000;
/** Root keeps its rights to files, but not the one to mount the real disk again. */
const RIGHTS_OF_ROOT = ['DAC_OVERRIDE', 'DAC_READ_SEARCH', 'FOWNER', 'CHOWN', 'SETUID', 'SETGID'];

export interface OverlayOptions {
  /** An empty folder. Its `upper` gets each change, at the path that the job used. */
  folder: string;
  /** Paths where the job is known to write. They need not exist. */
  outputs: string[];
  /** Folders in which a change is real. */
  writable: string[];
  /** For a program that notices the end of the CLI by itself, and then cleans up. */
  outlivesParent?: boolean;
}

export function upperOf(folder: string): string {
  return join(folder, 'upper');
}

/** False for a folder with a mount point below it, or on a file system such as FUSE. */
export function canOverlay(folder: string): boolean {
  return layersUnder('/', readMounts(), [folder]).some((layer) => leadsTo(layer, [folder]));
}

/** Makes the overlay's folders, and gives the options of bubblewrap. No file is copied or listed. */
export function prepareOverlay(options: OverlayOptions): string[] {
  const { folder, outputs, writable, outlivesParent } = options;
  const wanted = outputs.map(nearestFolder);
  const layers = [...layersUnder('/', readMounts(), wanted), '/dev/shm'].filter(existsSync);
  // The kernel cannot copy a folder of another user's for us, so the way to each output is made here.
  for (const real of [...layers, ...wanted]) mirror(real, upperOf(folder));
  const overlays = layers.flatMap((lower, at) => {
    const work = join(folder, `work-${at}`);
    mkdirSync(work);
    return ['--overlay-src', lower, '--overlay', join(upperOf(folder), lower), work, lower];
  });
  const rights = process.getuid?.() === 0 ? RIGHTS_OF_ROOT : [];
  return [
    // In a PID namespace, every process of the job ends with the first.
    ...(outlivesParent ? [] : ['--unshare-pid', '--die-with-parent']),
    ...['--cap-drop', 'ALL'],
    ...rights.flatMap((right) => ['--cap-add', `CAP_${right}`]),
    ...['--ro-bind', '/', '/', '--proc', '/proc', '--dev', '/dev'],
    ...globSync('/dev/nvidia*').flatMap((gpu) => ['--dev-bind', gpu, gpu]),
    ...overlays,
    ...OF_SOCKETS.filter((path) => !leadsTo(path, wanted)).flatMap((path) => [
      '--ro-bind-try',
      path,
      path,
    ]),
    ...writable.flatMap((path) => ['--bind', path, path]),
  ];
}

/** The type of each file system, by where it is mounted. */
function readMounts(): Map<string, string> {
  const lines = readFileSync('/proc/self/mounts', 'utf8').trimEnd().split('\n');
  const unescaped = (path: string) =>
    path.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  return new Map(
    lines.map((line) => line.split(' ')).map(([, path = '', type = '']) => [unescaped(path), type]),
  );
}

/** An overlay cannot span a mount, so a folder that holds one is taken apart into its subfolders. */
function layersUnder(folder: string, mounts: Map<string, string>, wanted: string[]): string[] {
  const isWanted = leadsTo(folder, wanted);
  if (OF_THE_KERNEL.includes(folder) || (OF_SOCKETS.includes(folder) && !isWanted)) return [];
  const below = [...mounts.keys()].filter((path) => path !== folder && leadsTo(folder, [path]));
  if (below.length === 0)
    return COPYABLE.test(typeAt(folder, mounts)) && isReadable(folder) ? [folder] : [];
  if ((folder.split('/').length > DEEPEST && !isWanted) || !isReadable(folder)) return [];
  // In a folder such as /tmp, one of another program's may be gone before it is mounted.
  const isShared = (statSync(folder).mode & STICKY) !== 0;
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? join(folder, entry.name) : []))
    .filter((child) => !isShared || leadsTo(child, wanted))
    .flatMap((child) => layersUnder(child, mounts, wanted));
}

function leadsTo(folder: string, paths: string[]): boolean {
  return paths.some((path) => join(path, '/').startsWith(join(folder, '/')));
}

function typeAt(path: string, mounts: Map<string, string>): string {
  return mounts.get(path) ?? (path === '/' ? '' : typeAt(dirname(path), mounts));
}

function isReadable(folder: string): boolean {
  try {
    accessSync(folder, constants.R_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function nearestFolder(path: string): string {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  return isFolder ? realpathSync(path) : nearestFolder(dirname(path));
}

function mirror(real: string, upper: string): void {
  if (existsSync(join(upper, real))) return;
  if (real !== '/') mirror(dirname(real), upper);
  mkdirSync(join(upper, real));
  chmodSync(join(upper, real), statSync(real).mode | 0o700);
}
