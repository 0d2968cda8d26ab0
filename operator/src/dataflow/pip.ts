/** A package that depends on PySpark must not bring a second one, which would hide the image's. */
const PIP_INSTALL = `
"$0" -m pip install --no-cache-dir --disable-pip-version-check --no-input --quiet --target "$@" &&
  rm -rf "$1/pyspark" "$1/py4j"`;

export function pipInstall(
  python: string,
  folder: string,
  requirements: string[],
): [string, ...string[]] {
  return ['sh', '-c', PIP_INSTALL, python, folder, '--', ...requirements];
}
