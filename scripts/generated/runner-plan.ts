import { verifySchema } from '../../operator/src/api/benchmark-run.ts';
import {
  cleanSchema,
  columnSchema,
  partitioning,
  PLAIN_LAYOUT,
} from '../../operator/src/api/dataset.ts';
import * as fork from '../../operator/src/api/fork-plan.ts';
import * as plan from '../../operator/src/api/plan.ts';
import { resultSchema } from '../../operator/src/api/query.ts';
import * as submit from '../../operator/src/api/submit-plan.ts';
import { typedDicts } from './python-types.ts';

const { report, storage } = plan.planBaseSchema.shape;
const rawDataset = plan.preprocessPlanSchema.shape.datasets.element;

/** By the names that the runner imports. */
const TYPES = {
  ConfigMapRef: report.options[0].shape.configMap,
  ConfigMapTarget: report.options[0],
  FolderTarget: report.options[1],
  StoragePlan: storage,
  PlanBase: plan.planBaseSchema,
  SparkApplication: plan.sparkApplicationSchema,
  ExternalDataset: plan.pinPlanSchema.shape.datasets.element,
  PinPlan: plan.pinPlanSchema,
  GeneratedDataset: plan.generatePlanSchema.shape.datasets.element,
  GeneratePlan: plan.generatePlanSchema,
  ReadColumn: plan.readSpecSchema.shape.columns.element,
  ReadSpec: plan.readSpecSchema,
  SourceDataset: plan.sparkIngestPlanSchema.shape.datasets.element,
  IngestPlan: plan.sparkIngestPlanSchema,
  ColumnPlan: columnSchema,
  Clean: cleanSchema,
  Partitioning: partitioning,
  Layout: rawDataset.shape.layouts.element,
  RawDataset: rawDataset,
  PreprocessPlan: plan.preprocessPlanSchema,
  TablePlan: plan.tablePlanSchema,
  SqlForm: plan.formSchema.options[0],
  PythonForm: plan.formSchema.options[1],
  ResultPlan: resultSchema,
  Execution: plan.executionSchema,
  NamedQuery: plan.queryPlanSchema.shape.queries.element,
  QueryPlan: plan.queryPlanSchema,
  Check: fork.cellPlanSchema.shape.check.unwrap(),
  CellPlan: fork.cellPlanSchema,
  CellGroup: fork.cellGroupSchema,
  Verify: verifySchema,
  ForkPlan: fork.forkPlanSchema,
  CheckedCell: submit.checkedCellSchema,
  FreshFolder: submit.freshFolderSchema,
  JobCommands: submit.jobCommandsSchema,
  SubmitPlan: submit.submitPlanSchema,
};

const HEAD = `"""What a Job is told. The definition, with each field's meaning, is in operator/src/api."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypedDict, Union, final

if TYPE_CHECKING:
    from typing_extensions import NotRequired

PLAN_VERSION = ${plan.PLAN_VERSION}
RUNNER_VARIABLE = r"${plan.RUNNER_VARIABLE.source}"
HADOOP_HOME_FOLDER = "${submit.HADOOP_HOME_FOLDER}"
PLAIN_LAYOUT = "${PLAIN_LAYOUT}"
JVM_HASH_PREFIX = "${fork.JVM_HASH_PREFIX}"
MAX_PYTHON_HASHED_ROWS = ${fork.MAX_PYTHON_HASHED_ROWS}`;

const UNIONS = `ReportTarget = Union[ConfigMapTarget, FolderTarget]
SparkPlan = Union[IngestPlan, PreprocessPlan, QueryPlan, ForkPlan, SubmitPlan]
Plan = Union[PinPlan, GeneratePlan, SparkPlan]`;

/** The runner's plan.py. */
export function runnerPlan(): string {
  const types = typedDicts(TYPES, [TYPES.PlanBase, TYPES.Execution]);
  return `${[HEAD, ...types, UNIONS].join('\n\n\n')}\n`;
}
