import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Services } from '../../lib/services.ts';
import { cniPrograms, containerdSocket, inside, podNetwork } from './layout.ts';

const networkFolder = join(inside.state, 'cni');

// Routed, not bridged: Services then work whatever the machine's bridge-netfilter settings are.
const network = {
  cniVersion: '1.0.0',
  name: 'pods',
  plugins: [
    {
      type: 'ptp',
      ipam: {
        type: 'host-local',
        ranges: [[{ subnet: podNetwork }]],
        routes: [{ dst: '0.0.0.0/0' }],
      },
    },
  ],
};

export async function startContainerd(services: Services, pauseImage: string): Promise<void> {
  const configFile = join(inside.state, 'containerd.toml');
  await mkdir(networkFolder);
  await writeFile(join(networkFolder, 'pods.conflist'), JSON.stringify(network));
  await writeFile(configFile, config(pauseImage));
  services.start(['containerd', `--config=${configFile}`, '--log-level=warn']);
}

function config(pauseImage: string): string {
  return `version = 2
root = "${inside.store}"
# It would create /opt/containerd on the machine.
disabled_plugins = ["io.containerd.internal.v1.opt"]

[grpc]
address = "${containerdSocket}"

[plugins."io.containerd.grpc.v1.cri"]
sandbox_image = "${pauseImage}"
# Lowering an OOM score needs CAP_SYS_RESOURCE, which a sandboxed root may lack.
restrict_oom_score_adj = true
# It would load a profile into the machine's kernel.
disable_apparmor = true
disable_hugetlb_controller = true
cni = { bin_dir = "${cniPrograms}", conf_dir = "${networkFolder}" }
`;
}
