"""Code folders with the same module names do not see each other, on the driver or on executors."""

from pathlib import Path

from harness import cell, json_lines, python, result

QUERY = """
    import shared.version
    from pathlib import Path
    from pyspark.sql import functions as F

    def f(spark, tables, params):
        def imported_late(_):
            from shared.version import name
            return name()

        one = spark.sparkContext.parallelize([0], 1)
        return [
            shared.version.name(),
            Path(__file__).with_name("name.txt").read_text(),
            one.map(shared.version.name).collect()[0],
            one.map(imported_late).collect()[0],
            spark.range(0, 1, 1, 1).select(F.udf(shared.version.name)("id")).collect()[0][0],
        ]
"""


def mounted_code(harness, name):
    """As the kubelet lays a ConfigMap out: links into a hidden folder."""
    version = f"def name(_=None): return {name!r}"
    real = Path(harness.code(q=QUERY, **{"shared/version": version}))
    (real / "name.txt").write_text(name)
    mount = harness.new_path("mount")
    mount.mkdir()
    (mount / "..data").symlink_to(real)
    for entry in real.iterdir():
        (mount / entry.name).symlink_to(f"..data/{entry.name}")
    return str(mount)


def test_each_folder_sees_only_its_own_modules(harness):
    folders = {name: mounted_code(harness, name) for name in ("main", "pr")}
    for name in ("main", "pr", "main"):
        results = [result(columns=["name"])]
        output = harness.query([], python("q:f"), code=folders[name], results=results)
        assert json_lines(output / "answer.jsonl") == [{"name": name}] * 5


def test_a_package_finds_its_modules_and_files_by_name(harness):
    main = """
        from importlib import import_module, resources

        def f(spark, tables, params):
            rates = resources.files("job").joinpath("rates.txt").read_text()
            return [import_module("job.steps").NAME, rates]
    """
    for name in ("main", "pr"):
        modules = {"job/__init__": "", "job/main": main, "job/steps": f"NAME = {name!r}"}
        code = harness.code(**modules)
        Path(code, "job/rates.txt").write_text(name)
        output = harness.query([], python("job.main:f"), code=code, results=[result(columns=["n"])])
        assert json_lines(output / "answer.jsonl") == [{"n": name}] * 2


def test_a_memo_in_a_worker_does_not_outlive_its_trial(harness, tmp_path):
    memo = """
        import functools

        @functools.cache
        def work(log):
            with open(log, "a") as file:
                file.write("x")
            return 1

        def f(spark, tables, params):
            return spark.sparkContext.parallelize([params["log"]], 1).map(work)
    """
    log = tmp_path / "log"
    shared = {"code": harness.code(q=memo), "results": [result(columns=["n"])]}
    harness.fork(
        [], [cell("memo", python("q:f"), params={"log": str(log)}, **shared)], repetitions=8
    )
    assert log.read_text() == "x" * 8
