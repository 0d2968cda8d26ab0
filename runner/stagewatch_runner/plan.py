"""What a Job is told. The definition, with each field's meaning, is operator/src/api/plan.ts."""

from __future__ import annotations

from typing import Literal, TypedDict, Union

PLAN_VERSION = 1
PLAIN_LAYOUT = "plain"


class ConfigMapRef(TypedDict):
    namespace: str
    name: str


class ReportTarget(TypedDict, total=False):
    configMap: ConfigMapRef
    folder: str


class StoragePlan(TypedDict):
    fileSystem: str
    scratch: str


class PlanBase(TypedDict):
    version: int
    report: ReportTarget
    storage: StoragePlan


class _ApplicationOptions(TypedDict, total=False):
    masterPage: str


class SparkApplication(_ApplicationOptions):
    name: str
    conf: dict[str, str]
    executors: int
    startTimeoutSeconds: float


class _ExternalOptions(TypedDict, total=False):
    format: str
    where: str
    revision: str


class ExternalDataset(_ExternalOptions):
    name: str
    uri: str


class PinPlan(PlanBase):
    stage: Literal["pin"]
    conf: dict[str, str]
    listings: str
    datasets: list[ExternalDataset]


class GeneratedDataset(TypedDict):
    name: str
    function: str
    rows: int
    seed: int
    text: bool
    output: str


class GeneratePlan(PlanBase):
    stage: Literal["generate"]
    code: str
    conf: dict[str, str]
    datasets: list[GeneratedDataset]


class SourceDataset(TypedDict):
    name: str
    folder: str
    read: dict[str, object]
    output: str


class IngestPlan(PlanBase):
    stage: Literal["ingest"]
    spark: SparkApplication
    datasets: list[SourceDataset]


class _ColumnOptions(TypedDict, total=False):
    pattern: str
    formats: list[str]
    dateOrder: Literal["dayFirst", "monthFirst"]
    decimalMark: Literal["point", "comma"]
    min: float
    max: float
    expr: str


class ColumnPlan(_ColumnOptions):
    name: str
    type: str
    required: bool


class Clean(TypedDict):
    deduplicate: bool
    maxRejectedPercent: float


class Partitioning(TypedDict):
    by: list[str]
    count: int


class _LayoutOptions(TypedDict, total=False):
    bucket: Partitioning
    repartition: Partitioning


class Layout(_LayoutOptions):
    name: str


class _RawDatasetOptions(TypedDict, total=False):
    nullValues: list[str]


class RawDataset(_RawDatasetOptions):
    name: str
    input: str
    columns: list[ColumnPlan]
    clean: Clean
    formats: list[str]
    layouts: list[Layout]
    output: str


class PreprocessPlan(PlanBase):
    stage: Literal["preprocess"]
    spark: SparkApplication
    datasets: list[RawDataset]


class TablePlan(TypedDict):
    name: str
    folder: str


class SqlForm(TypedDict):
    api: Literal["sql"]
    text: str
    file: str


class PythonForm(TypedDict):
    api: Literal["dataframe", "rdd"]
    function: str


class _ResultOptions(TypedDict, total=False):
    columns: list[str]
    partitionBy: list[str]


class ResultPlan(_ResultOptions):
    name: str
    ordered: bool


class Execution(TypedDict):
    code: str
    form: SqlForm | PythonForm
    results: list[ResultPlan]
    params: dict[str, str]
    conf: dict[str, str]
    format: str


class NamedQuery(Execution):
    name: str
    sink: str
    output: str


class QueryPlan(PlanBase):
    stage: Literal["query"]
    spark: SparkApplication
    tables: list[TablePlan]
    queries: list[NamedQuery]


class Check(TypedDict):
    reference: str
    order: int


class _CellOptions(TypedDict, total=False):
    check: Check


class CellPlan(Execution, _CellOptions):
    id: str
    sink: str
    layout: str
    cache: str
    join: str
    hintDatasets: list[str]


class Verify(TypedDict):
    relativeTolerance: float
    ignoreColumns: list[str]


class ForkPlan(PlanBase):
    stage: Literal["fork"]
    spark: SparkApplication
    tables: list[TablePlan]
    cells: list[CellPlan]
    warmups: int
    repetitions: int
    trialTimeoutSeconds: float
    onCellFailure: Literal["fail", "continue"]
    verify: Verify
    plansFolder: str


SparkPlan = Union[IngestPlan, PreprocessPlan, QueryPlan, ForkPlan]
Plan = Union[PinPlan, GeneratePlan, SparkPlan]
