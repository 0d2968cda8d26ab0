# Written by `npm run generate`. Do not edit.
"""What a Job is told. The definition, with each field's meaning, is in operator/src/api."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypedDict, Union, final

if TYPE_CHECKING:
    from typing_extensions import NotRequired

PLAN_VERSION = 1
RUNNER_VARIABLE = r"\$\((POD_IP|POD_NAME|AWS_CREDENTIAL_CHAIN|(?:DELTA|ICEBERG)_PACKAGE)\)"
HADOOP_HOME_FOLDER = "."
PLAIN_LAYOUT = "plain"
JVM_HASH_PREFIX = "xxh64:"
MAX_PYTHON_HASHED_ROWS = 1000000


class ConfigMapRef(TypedDict):
    namespace: str
    name: str


@final
class ConfigMapTarget(TypedDict):
    configMap: ConfigMapRef


@final
class FolderTarget(TypedDict):
    folder: str


class StoragePlan(TypedDict):
    fileSystem: str
    webHdfs: str
    scratch: str


class PlanBase(TypedDict):
    version: Literal[1]
    report: ConfigMapTarget | FolderTarget
    storage: StoragePlan


class SparkApplication(TypedDict):
    name: str
    conf: dict[str, str]
    executors: int
    startTimeoutSeconds: float
    masterPage: NotRequired[str]
    sparkVersion: NotRequired[str]


class ExternalDataset(TypedDict):
    uri: str
    format: NotRequired[Literal["parquet", "avro", "csv", "orc", "json", "delta", "iceberg"]]
    where: NotRequired[str]
    name: str
    version: NotRequired[str]
    revision: NotRequired[str]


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


ReadColumn = TypedDict(
    "ReadColumn",
    {
        "name": "str",
        "from": "list[str]",
        "required": "bool",
        "position": "NotRequired[int]",
    },
)


class ReadSpec(TypedDict):
    columns: list[ReadColumn]
    delimiter: NotRequired[str]
    encoding: NotRequired[str]
    header: bool
    text: bool
    escape: NotRequired[str]
    keepBlankLines: NotRequired[bool]


class SourceDataset(TypedDict):
    name: str
    folder: str
    read: ReadSpec
    output: str


class IngestPlan(PlanBase):
    stage: Literal["ingest"]
    spark: SparkApplication
    datasets: list[SourceDataset]


ColumnPlan = TypedDict(
    "ColumnPlan",
    {
        "name": "str",
        "from": "NotRequired[list[str]]",
        "position": "NotRequired[int]",
        "type": 'Literal["string", "int", "long", "double", "decimal", "boolean", "date", "timestamp"]',
        "required": "bool",
        "pattern": "NotRequired[str]",
        "formats": "NotRequired[list[str]]",
        "dateOrder": 'NotRequired[Literal["dayFirst", "monthFirst"]]',
        "decimalMark": 'NotRequired[Literal["point", "comma"]]',
        "min": "NotRequired[float]",
        "max": "NotRequired[float]",
        "expr": "NotRequired[str]",
    },
)


class Clean(TypedDict):
    deduplicate: bool
    maxRejectedPercent: float


class Partitioning(TypedDict):
    by: list[str]
    count: int


class Layout(TypedDict):
    name: str
    bucket: NotRequired[Partitioning]
    repartition: NotRequired[Partitioning]


class RawDataset(TypedDict):
    name: str
    input: str
    columns: list[ColumnPlan]
    nullValues: NotRequired[list[str]]
    clean: Clean
    formats: list[Literal["avro", "parquet", "csv"]]
    layouts: list[Layout]
    output: str


class PreprocessPlan(PlanBase):
    stage: Literal["preprocess"]
    spark: SparkApplication
    datasets: list[RawDataset]


class TablePlan(TypedDict):
    name: str
    folder: str


@final
class SqlForm(TypedDict):
    api: Literal["sql"]
    text: str
    file: str


@final
class PythonForm(TypedDict):
    api: Literal["dataframe", "rdd"]
    function: str


class ResultPlan(TypedDict):
    name: str
    columns: NotRequired[list[str]]
    ordered: NotRequired[bool]
    partitionBy: NotRequired[list[str]]


class Execution(TypedDict):
    code: str
    form: SqlForm | PythonForm
    tables: NotRequired[dict[str, str]]
    results: list[ResultPlan]
    params: dict[str, str]
    conf: dict[str, str]
    format: Literal["avro", "parquet", "csv"]


class NamedQuery(Execution):
    name: str
    sink: Literal["collect", "noop", "csv", "parquet"]
    output: str


class QueryPlan(PlanBase):
    stage: Literal["query"]
    spark: SparkApplication
    tables: list[TablePlan]
    queries: list[NamedQuery]


class Check(TypedDict):
    reference: str
    order: int
    pythonDigest: NotRequired[bool]


class CellPlan(Execution):
    id: str
    sink: Literal["collect", "noop", "csv", "parquet"]
    layout: str
    cache: Literal["none", "memory", "memory_and_disk"]
    join: Literal["auto", "broadcast", "merge", "shuffle_hash", "shuffle_replicate_nl"]
    hintDatasets: list[str]
    check: NotRequired[Check]
    agreesWith: NotRequired[str]
    failure: NotRequired[str]


class CellGroup(TypedDict):
    cells: list[str]
    warmups: int
    repetitions: int
    warmupSeconds: NotRequired[float]
    timedSeconds: NotRequired[float]


class Verify(TypedDict):
    relativeTolerance: float
    ignoreColumns: list[str]


class ForkPlan(PlanBase):
    stage: Literal["fork"]
    spark: SparkApplication
    tables: list[TablePlan]
    cells: list[CellPlan]
    groups: list[CellGroup]
    seed: str
    trialTimeoutSeconds: float
    onCellFailure: Literal["fail", "continue"]
    verify: Verify
    plansFolder: str


class CheckedCell(TypedDict):
    id: str
    check: NotRequired[Check]
    agreesWith: NotRequired[str]


@final
class FreshFolder(TypedDict):
    code: str
    upload: NotRequired[str]


class JobCommands(TypedDict):
    sandbox: list[str]
    supervisor: list[str]
    job: list[str]
    fetchPackages: NotRequired[list[str]]
    runScript: list[str]
    env: dict[str, str]
    unset: list[str]


class SubmitPlanCheckout(TypedDict):
    copy: str
    original: str


class SubmitPlanOverlay(TypedDict):
    upper: str
    copies: list[str]


class SubmitPlan(PlanBase):
    stage: Literal["submit"]
    spark: SparkApplication
    cell: CheckedCell
    commands: JobCommands
    folder: str | FreshFolder
    checkout: NotRequired[SubmitPlanCheckout]
    overlay: NotRequired[SubmitPlanOverlay]
    guardArguments: list[str]
    printsRows: bool
    mayUseYarn: bool
    varied: dict[str, str]
    watched: list[str]
    writes: list[str]
    ignored: list[str]
    scratch: NotRequired[str]
    log: NotRequired[str]
    trialTimeoutSeconds: float
    onCellFailure: Literal["fail", "continue"]
    verify: Verify


ReportTarget = Union[ConfigMapTarget, FolderTarget]
SparkPlan = Union[IngestPlan, PreprocessPlan, QueryPlan, ForkPlan, SubmitPlan]
Plan = Union[PinPlan, GeneratePlan, SparkPlan]
