// Starts a sealed node in the given folder, prints the result, and holds it as `npm start` would.
import { once } from 'node:events';
import { interruption, main } from '../../operator/src/toolchain/interruption.ts';
import { SealedNode } from '../../scripts/cluster/sealed/sealed-node.ts';

const [home = '', manner] = process.argv.slice(2);
const node = new SealedNode(home);

await main(async () => {
  await node.start();
  if (manner === 'keep') await node.keep();
  console.log('up');
  if (manner === 'keep') return;

  process.stdin.resume();
  await once(interruption, 'abort');
  process.stdin.destroy();
  await node.stop();
});
