# Fails a pull request that makes a query slower or changes its answer, and with --strict
# also one for which the budget was too short to tell.
# Copy it to .github/workflows/ in the repository that holds your study.
name: Benchmark

on:
  pull_request:
    paths: ['study/**', 'sql/**'] # The study, and the code that it links to.

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 2 # The merge, and its first parent, which is the base.
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: mamba-org/setup-micromamba@v2
      - name: Install Stagewatch
        env:
          # A variable of your repository: the address of a release's tarball, or a git URL.
          PACKAGE: ${{ vars.STAGEWATCH_PACKAGE }}
        run: npm install --global "${PACKAGE:?set the variable STAGEWATCH_PACKAGE}"
      - name: Compare with the base
        run: >
          stagewatch bench study --local --against-ref HEAD^ --max-slowdown 10 --strict
          --save report.md --save report.html
      - name: Show the findings
        if: ${{ !cancelled() && hashFiles('report.md') != '' }}
        run: cat report.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: benchmark
          path: report.html
