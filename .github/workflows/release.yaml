name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yaml

  publish:
    needs: test
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: write
      packages: write
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: mamba-org/setup-micromamba@v2
      - name: Check that the tag, the package and the chart agree
        run: |
          version=${GITHUB_REF_NAME#v}
          test "$(jq -r .version package.json)" = "$version"
          test "$(yq .version charts/stagewatch/Chart.yaml)" = "$version"
          test "$(yq .appVersion charts/stagewatch/Chart.yaml)" = "$version"
          echo "VERSION=$version" >> "$GITHUB_ENV"
          echo "REGISTRY=ghcr.io/${GITHUB_REPOSITORY,,}" >> "$GITHUB_ENV"
      - name: Log in
        run: |
          docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<< "$GH_TOKEN"
          helm registry login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<< "$GH_TOKEN"
      - name: Prepare to build for Arm too
        run: |
          sudo apt-get update && sudo apt-get install --yes qemu-user-static
          docker buildx create --use
      - name: Push the images
        run: images/push.sh "$REGISTRY" "$VERSION" > "$RUNNER_TEMP/images.yaml"
      - name: Pack the chart and the CLI, with those images as their defaults
        run: |
          yq --inplace '. * load(env(RUNNER_TEMP) + "/images.yaml")' charts/stagewatch/values.yaml
          sed -i "s|localhost/stagewatch/|$REGISTRY/|g" manifests/operator.yaml
          mkdir dist
          helm package charts/stagewatch --destination dist
          helm push "dist/stagewatch-$VERSION.tgz" "oci://$REGISTRY/charts"
          mv "dist/stagewatch-$VERSION.tgz" "dist/stagewatch-chart-$VERSION.tgz"
          npm run tarball -- --pack-destination dist
      - name: Make the release
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/* schemas/*
