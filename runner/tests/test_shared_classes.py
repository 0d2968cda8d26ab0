import pytest

from stagewatch_runner.spark.shared_classes import FOLDER_VARIABLE, with_shared_classes


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "class-path").write_text("/a.jar:/b.jar")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path))
    return tmp_path


def test_both_roles_get_the_archive_before_the_users_options(folder):
    conf = with_shared_classes({"spark.executor.defaultJavaOptions": "-Xshare:off"})
    for role in ("driver", "executor"):
        assert conf[f"spark.{role}.extraClassPath"] == "/a.jar:/b.jar"
        assert f"={folder}/spark.jsa" in conf[f"spark.{role}.defaultJavaOptions"]
    assert conf["spark.executor.defaultJavaOptions"].endswith(" -Xshare:off")


def test_it_chooses_no_compiler_and_no_collector(folder):
    options = with_shared_classes({})["spark.executor.defaultJavaOptions"]
    assert not any(word in options for word in ("Tier", "Compil", "GC", "Xint"))


def test_a_users_class_path_stays_first(folder):
    conf = with_shared_classes({"spark.driver.extraClassPath": "/mine.jar"})
    assert {key: value for key, value in conf.items() if ".driver." in key} == {
        "spark.driver.extraClassPath": "/mine.jar"
    }
    assert conf["spark.executor.extraClassPath"] == "/a.jar:/b.jar"


def test_an_images_own_defaults_are_not_replaced(folder):
    (folder / "spark-defaults.conf").write_text(
        "spark.driver.extraClassPath /mine.jar\nspark.executor.defaultJavaOptions -Dx=1\n"
    )
    assert with_shared_classes({}) == {}


def test_an_empty_variable_turns_it_off(monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, "")
    assert with_shared_classes({"a": "b"}) == {"a": "b"}
