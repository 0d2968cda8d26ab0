import { ScriptError, step } from '../../operator/src/toolchain/messages.js';
import { isInstalled } from '../../operator/src/toolchain/programs.js';
import { run } from '../../operator/src/toolchain/run.ts';

/**
 * Installs from Debian whichever of these programs the machine lacks.
 * @param packages maps a program's name, or a file's absolute path, to its package
 */
export async function requireSystemPrograms(packages: Record<string, string>): Promise<void> {
  const lacking = Object.entries(packages).filter(([program]) => !isInstalled(program));
  const names = [...new Set(lacking.map(([, name]) => name))];
  if (names.length === 0) return;

  if (process.getuid?.() !== 0 || !isInstalled('apt-get')) {
    throw new ScriptError(`Install these packages (their Debian names): ${names.join(' ')}`);
  }
  await step(`Installing ${names.join(', ')} with apt`, async () => {
    const apt = ['apt-get', '--quiet', '--option=DPkg::Lock::Timeout=300'] as const;
    await run([...apt, 'update']);
    // --no-remove: never push out a conflicting package, such as Docker's own containerd.
    await run([...apt, 'install', '--yes', '--no-install-recommends', '--no-remove', ...names], {
      env: { DEBIAN_FRONTEND: 'noninteractive' },
      // Stopping dpkg half-way would leave the machine's packages broken.
      uninterruptible: true,
    });
  });
}
