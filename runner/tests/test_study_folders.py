"""What holds for each study that is made of generators."""

import pytest
import yaml
from studies import Study

STUDIES = {name: Study(name) for name in ("la-crime", "nyc-parking", "sales")}
# The list of plate types is a fact, which no seed changes.
SEEDED = [
    (name, dataset)
    for name, study in STUDIES.items()
    for dataset in study.datasets
    if dataset != "plate_types"
]


@pytest.mark.parametrize(("name", "dataset"), SEEDED)
def test_a_generator_follows_its_seed(harness, name, dataset):
    first, again, other = (STUDIES[name].generate(harness, dataset, 500, s) for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(("name", "dataset"), SEEDED)
@pytest.mark.parametrize("rows", [0, 20])
def test_a_generator_makes_the_rows_asked_for(harness, name, dataset, rows):
    study = STUDIES[name]
    headers = 0 if "text" in study.datasets[dataset] else 1
    assert len(study.generate(harness, dataset, rows)) == headers + rows


@pytest.mark.parametrize("name", STUDIES)
def test_the_kustomization_lists_all_of_the_code(name):
    folder = STUDIES[name].folder
    (code,) = yaml.safe_load((folder / "kustomization.yaml").read_text())["configMapGenerator"]
    assert code["name"] == STUDIES[name].spec["code"]["configMap"]
    assert set(code["files"]) == {f.name for f in folder.iterdir() if f.suffix in (".py", ".sql")}
