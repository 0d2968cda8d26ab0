import { expect, test } from 'vitest';
import { planVolumes } from '../../../scripts/cluster/sealed/volume-plan.ts';

const claim = (spec = {}) => ({
  metadata: { namespace: 'team', name: 'data', uid: 'u1' },
  spec: { storageClassName: 'standard', resources: { requests: { storage: '3Gi' } }, ...spec },
});
const { volume, folder } = planVolumes([claim()], []).create[0]!;
const released = { ...volume, status: { phase: 'Released' } };

test('a waiting claim gets a volume of its size that no other claim can take', () => {
  expect(volume.spec).toMatchObject({
    capacity: { storage: '3Gi' },
    claimRef: { namespace: 'team', name: 'data', uid: 'u1' },
    local: { path: folder },
  });
});

test('a claim gets no volume if it has one, names one, or is of another class', () => {
  expect(planVolumes([claim()], [volume]).create).toEqual([]);
  expect(planVolumes([claim({ volumeName: 'mine' })], []).create).toEqual([]);
  expect(planVolumes([claim({ storageClassName: '' })], []).create).toEqual([]);
});

test('a released volume is removed with its folder', () => {
  expect(planVolumes([], [released]).remove).toEqual([{ name: 'pvc-u1', folder }]);
});

test("a volume that is bound, retained or someone else's is left alone", () => {
  const volumes = [
    { ...volume, status: { phase: 'Bound' } },
    { ...released, spec: { ...released.spec, persistentVolumeReclaimPolicy: 'Retain' } },
    { ...released, metadata: { name: 'mine' } },
  ];
  expect(planVolumes([], volumes).remove).toEqual([]);
});
