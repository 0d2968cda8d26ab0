# Written by `npm run generate`. Do not edit.
apiVersion: v1
kind: ConfigMap
metadata:
  name: disk-failures-code
data:
  generate.py: |
    """Synthetic drive telemetry in the shape of the DEBS 2024 Grand Challenge's file.

    That file has 3,000,000 rows over 23 days, from about 241,000 disks in 200 vaults, with 267
    failures. Other sizes keep the proportions, but small ones have more vaults and failures than
    their share, so that every query has something to find.
    """

    from __future__ import annotations

    import random
    from collections.abc import Iterator, Sequence
    from dataclasses import dataclass
    from datetime import date, timedelta

    FULL_ROWS, FULL_DISKS, FULL_VAULTS, FULL_FAILURES = 3_000_000, 241_000, 200, 267
    FIRST_DAY, DAYS = date(2023, 4, 1), 23
    EMPTY_HOURS_SHARE = 5_000 / FULL_ROWS
    DUPLICATE_SHARE = 1 / 20_000

    # Each SMART column: its greatest usual value, and the share of disks that report it.
    BEFORE_HOURS = {
        "s1_read_error_rate": (240_000_000, 1.0),
        "s2_throughput_performance": (140, 0.55),
        "s3_spin_up_time": (9_000, 1.0),
        "s4_start_stop_count": (40, 1.0),
        "s5_reallocated_sector_count": (0, 1.0),
        "s7_seek_error_rate": (900_000, 1.0),
        "s8_seek_time_performance": (40, 0.55),
    }
    AFTER_HOURS = {
        "s10_spin_retry_count": (0, 1.0),
        "s12_power_cycle_count": (40, 1.0),
        "s173_wear_leveling_count": (500, 0.01),
        "s174_unexpected_power_loss_count": (20, 0.01),
        "s183_sata_downshift_count": (0, 0.08),
        "s187_reported_uncorrectable_errors": (0, 0.45),
        "s188_command_timeout": (0, 0.45),
        "s189_high_fly_writes": (3, 0.2),
        "s190_airflow_temperature_cel": (45, 0.45),
        "s191_g_sense_error_rate": (9_000, 0.35),
        "s192_power_off_retract_count": (2_000, 1.0),
        "s193_load_unload_cycle_count": (30_000, 1.0),
        "s194_temperature_celsius": (45, 1.0),
        "s195_hardware_ecc_recovered": (240_000_000, 0.2),
        "s196_reallocated_event_count": (0, 0.55),
        "s197_current_pending_sector": (0, 1.0),
        "s198_offline_uncorrectable": (0, 1.0),
        "s199_udma_crc_error_count": (0, 1.0),
        "s200_multi_zone_error_rate": (0, 0.3),
        "s220_disk_shift": (300_000_000, 0.22),
        "s222_loaded_hours": (30_000, 0.22),
        "s223_load_retry_count": (0, 0.25),
        "s226_load_in_time": (600, 0.22),
        "s240_head_flying_hours": (60_000, 0.67),
        "s241_total_lbas_written": (90_000_000_000, 0.45),
        "s242_total_lbas_read": (900_000_000_000, 0.45),
    }
    HEADER = (
        *("date", "serial_number", "model", "failure", "vault_id"),
        *(*BEFORE_HOURS, "s9_power_on_hours", *AFTER_HOURS),
    )

    # A vault holds one of these, in about these proportions.
    DATA_MODELS = {
        "TOSHIBA MG07ACA14TA": 30,
        "ST16000NM001G": 18,
        "ST12000NM0008": 17,
        "ST4000DM000": 15,
        "ST8000NM0055": 12,
        "WDC WUH721816ALE6L4": 12,
        "HGST HUH721212ALE604": 11,
        "HGST HMS5C4040BLE640": 11,
        "ST12000NM001G": 11,
        "HGST HUH721212ALN604": 9,
        "ST14000NM001G": 9,
        "ST8000DM002": 8,
        "WDC WUH721414ALE6L4": 7,
        "TOSHIBA MG08ACA16TE": 5,
        "TOSHIBA MG08ACA16TA": 4,
        "TOSHIBA MG08ACA16TEY": 4,
        "HGST HMS5C4040ALE640": 3,
        "HGST HUH721212ALE600": 2,
        "WDC WUH721816ALE6L0": 2,
        "ST12000NM0007": 1,
        "ST10000NM0086": 1,
        "HGST HUH728080ALE600": 1,
        "ST14000NM0138": 1,
        "ST6000DX000": 1,
    }
    # Boot drives and spares, in any vault. The Pipeline's pattern rejects those in mixed case.
    ODD_MODEL_SHARE = 0.025
    ODD_MODELS = (
        *("Seagate BarraCuda 120 SSD ZA250CM10003", "Seagate BarraCuda SSD ZA250CM10002"),
        *("Seagate IronWolf ZA250NM10002", "Seagate FireCuda 120 SSD ZA500GM10001", "Seagate SSD"),
        *("CT250MX500SSD1", "DELLBOSS VD", "MTFDDAV240TCB", "ST500LM012 HN", "ST500LM030"),
        *("ST16000NM002J", "ST14000NM0018", "ST8000NM000A", "ST8000DM005", "ST6000DM001"),
        *("TOSHIBA MG07ACA14TEY", "TOSHIBA MQ01ABF050", "TOSHIBA MQ01ABF050M", "TOSHIBA HDWF180"),
        *("TOSHIBA MD04ABA400V", "WDC WD5000LPVX", "WDC WD5000LPCX", "WDC WDS250G2B0A"),
        *("HGST HUH728080ALE604", "HGST HUH721010ALE600"),
    )

    Row = Sequence[object]


    @dataclass(frozen=True)
    class Disk:
        serial_number: str
        model: str
        vault_id: str
        hours: int
        before_hours: Row
        after_hours: Row


    class Fleet:
        """Neighbouring slots are in different vaults, as neighbouring rows are in the real file."""

        def __init__(self, rows: int, rng: random.Random) -> None:
            self.vaults = max(24, round(FULL_VAULTS * rows / FULL_ROWS))
            self._rng = rng
            self._models = rng.choices(list(DATA_MODELS), list(DATA_MODELS.values()), k=self.vaults)
            # No query reads these columns, so disks share a few thousand sets of them.
            self._readings = [(self._read(BEFORE_HOURS), self._read(AFTER_HOURS)) for _ in range(4000)]
            per_vault = 1 + int(FULL_DISKS * rows / FULL_ROWS / self.vaults)
            self.slots = [self.new_disk(slot) for slot in range(per_vault * self.vaults)]

        def new_disk(self, slot: int) -> Disk:
            rng, vault = self._rng, slot % self.vaults
            model = rng.choice(ODD_MODELS) if rng.random() < ODD_MODEL_SHARE else self._models[vault]
            serial_number = f"Z{rng.getrandbits(44):011X}"
            hours = int(rng.triangular(0, 75_000, 12_000))
            return Disk(serial_number, model, str(1000 + vault), hours, *rng.choice(self._readings))

        def _read(self, columns: dict[str, tuple[int, float]]) -> Row:
            rng = self._rng
            return [
                f"{rng.randint(0, greatest)}.0" if rng.random() < share else None
                for greatest, share in columns.values()
            ]


    def failing_rows(rows: int, vaults: int, rng: random.Random) -> set[int]:
        """Row numbers. Failures come in bursts within a vault, and some vaults are much worse."""
        wanted = max(round(FULL_FAILURES * rows / FULL_ROWS), min(80, rows // 10))
        failing: set[int] = set()
        while len(failing) < wanted:
            start = rng.randrange(0, rows, vaults) + int(vaults * rng.random() ** 2)
            burst = min(rng.choices((1, 2, 3, 4, 5), (80, 12, 5, 2, 1))[0], wanted - len(failing))
            failing.update(range(start, rows, vaults)[:burst])
        return failing


    def disks(rows: int, seed: int) -> Iterator[Row]:
        """Yields the header, then `rows` rows, with the header again before each later day."""
        rng = random.Random(seed)
        fleet = Fleet(rows, rng)
        failing = failing_rows(rows, fleet.vaults, rng)
        for day in range(DAYS):
            yield HEADER
            today = f"{FIRST_DAY + timedelta(day)}T00:00:00.000000"
            row: Row = ()
            for number in range(rows * day // DAYS, rows * (day + 1) // DAYS):
                slot = number % len(fleet.slots)
                disk, failed, luck = fleet.slots[slot], number in failing, rng.random()
                if failed or not row or luck < 1 - DUPLICATE_SHARE:
                    row = (
                        *(today, disk.serial_number, disk.model, "1" if failed else "0", disk.vault_id),
                        *disk.before_hours,
                        None if luck < EMPTY_HOURS_SHARE else f"{disk.hours + 24 * day}.0",
                        *disk.after_hours,
                    )
                yield row
                if failed:
                    fleet.slots[slot] = fleet.new_disk(slot)
  queries.py: |
    """The DataFrame and RDD forms of the three queries. The SQL forms are in query*.sql."""

    from __future__ import annotations

    import math
    from bisect import bisect_left
    from collections.abc import Mapping
    from datetime import date
    from itertools import accumulate
    from operator import add
    from typing import TYPE_CHECKING, Any

    from pyspark import RDD
    from pyspark.sql import Column, DataFrame, SparkSession
    from pyspark.sql import functions as F

    if TYPE_CHECKING:
        from stagewatch_runner.queries.tables import Tables

    Params = Mapping[str, str]

    # Positions in the tuples of tables.rdd("disks"): the order of the columns in pipeline.yaml.
    EVENT_DATE, SERIAL_NUMBER, MODEL, FAILURE, VAULT_ID, HOURS = range(6)
    TOP = 10


    def query1_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
        """Days and vaults with exactly 2, 3 or 4 failures."""
        return (
            tables["disks"]
            .where("failure")
            .groupBy("event_date", "vault_id")
            .agg(F.count("*").alias("failures_count"))
            .where(F.col("failures_count").between(2, 4))
            .orderBy("event_date", "vault_id")
        )


    def query1_rdd(spark: SparkSession, tables: Tables, params: Params) -> list[tuple[date, int, int]]:
        counts = (
            tables.rdd("disks")
            .filter(lambda disk: disk[FAILURE])
            .map(lambda disk: ((disk[EVENT_DATE], disk[VAULT_ID]), 1))
            .reduceByKey(add)
            .filter(lambda pair: 2 <= pair[1] <= 4)
        )
        # At most a row per day and vault: sortByKey would spend two more jobs on sampling them.
        return sorted((day, vault, failures) for (day, vault), failures in counts.collect())


    def query2_dataframe(
        spark: SparkSession, tables: Tables, params: Params
    ) -> tuple[DataFrame, DataFrame]:
        """The ten models, and the ten vaults, with most failures."""
        counts = tables["disks"].where("failure").groupBy("vault_id", "model").count()
        # The count is tiny, and a cached plan would keep all 200 of its shuffle partitions.
        counts = counts.coalesce(1).cache()
        failures = F.sum("count").alias("failures_count")
        models = F.array_join(F.sort_array(F.collect_list("model")), ",").alias("list_of_models")
        most = F.desc("failures_count")
        return (
            counts.groupBy("model").agg(failures).orderBy(most, "model").limit(TOP),
            counts.groupBy("vault_id").agg(failures, models).orderBy(most, "vault_id").limit(TOP),
        )


    def query2_rdd(
        spark: SparkSession, tables: Tables, params: Params
    ) -> tuple[list[tuple[str, int]], list[tuple[int, int, str]]]:
        counts: RDD[tuple[tuple[int, str], int]] = (
            tables.rdd("disks")
            .filter(lambda disk: disk[FAILURE])
            .map(lambda disk: ((disk[VAULT_ID], disk[MODEL]), 1))
            .reduceByKey(add)
            .cache()
        )
        models = counts.map(lambda pair: (pair[0][1], pair[1])).reduceByKey(add)
        vaults = (
            counts.map(lambda pair: (pair[0][0], (pair[1], [pair[0][1]])))
            .reduceByKey(lambda a, b: (a[0] + b[0], a[1] + b[1]))
            .map(lambda pair: (pair[0], pair[1][0], ",".join(sorted(pair[1][1]))))
        )
        return models.takeOrdered(TOP, most_failures), vaults.takeOrdered(TOP, most_failures)


    def most_failures(row: tuple[Any, ...]) -> Any:
        """A sort key that breaks ties by the model or vault."""
        return -row[1], row[0]


    def query3_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
        """The spread of each disk's greatest hours, for those that failed and those that did not."""

        def percentile(percent: int) -> Column:
            nearest_rank = f"percentile_disc({percent / 100}) WITHIN GROUP (ORDER BY hours)"
            return F.expr(nearest_rank).alias(f"p{percent}")

        return (
            tables["disks"]
            .groupBy("serial_number")
            .agg(
                F.max("failure").cast("int").alias("failure"), F.max("s9_power_on_hours").alias("hours")
            )
            .groupBy("failure")
            .agg(
                F.min("hours").alias("min"),
                *map(percentile, (25, 50, 75)),
                F.max("hours").alias("max"),
                F.count("*").alias("count"),
            )
            .orderBy("failure")
        )


    def query3_rdd(spark: SparkSession, tables: Tables, params: Params) -> list[tuple[float, ...]]:
        # Only a histogram reaches the driver. It grows with the distinct hours, not with the disks.
        histogram = (
            tables.rdd("disks")
            .map(lambda disk: (disk[SERIAL_NUMBER], (disk[FAILURE], disk[HOURS])))
            .reduceByKey(lambda a, b: (a[0] or b[0], max(a[1], b[1])))
            .values()
            .countByValue()
        )
        groups: dict[bool, dict[float, int]] = {}
        for (failed, hours), disks in histogram.items():
            groups.setdefault(failed, {})[hours] = disks
        return [(int(failed), *spread(groups[failed])) for failed in sorted(groups)]


    def spread(histogram: Mapping[float, int]) -> tuple[float, ...]:
        """Minimum, quartiles by nearest rank, maximum and count."""
        values = sorted(histogram)
        ranks = list(accumulate(histogram[value] for value in values))
        count = ranks[-1]
        quartiles = (values[bisect_left(ranks, math.ceil(p * count))] for p in (0.25, 0.5, 0.75))
        return (values[0], *quartiles, values[-1], count)
  query1.sql: |
    -- Days and vaults with exactly 2, 3 or 4 failures.
    SELECT event_date, vault_id, count(*) AS failures_count
    FROM disks
    WHERE failure
    GROUP BY event_date, vault_id
    HAVING failures_count BETWEEN 2 AND 4
    ORDER BY event_date, vault_id;
  query2.sql: |
    -- Both results come from one count. LAZY fills the cache in the first action, as cache() does.
    -- The count is tiny, and a cached plan would keep all 200 of its shuffle partitions.
    CACHE LAZY TABLE failures AS
    SELECT /*+ COALESCE(1) */ vault_id, model, count(*) AS failures
    FROM disks
    WHERE failure
    GROUP BY vault_id, model;

    -- The ten models with most failures.
    SELECT model, sum(failures) AS failures_count
    FROM failures
    GROUP BY model
    ORDER BY failures_count DESC, model
    LIMIT 10;

    -- The ten vaults with most failures, and the models that failed in them.
    SELECT
      vault_id,
      sum(failures) AS failures_count,
      array_join(sort_array(collect_list(model)), ',') AS list_of_models
    FROM failures
    GROUP BY vault_id
    ORDER BY failures_count DESC, vault_id
    LIMIT 10;
  query3.sql: |
    -- The spread of each disk's greatest hours, for those that failed (1) and those that did not (0).
    -- percentile_disc is exact, by nearest rank.
    WITH per_disk AS (
      SELECT CAST(max(failure) AS INT) AS failure, max(s9_power_on_hours) AS hours
      FROM disks
      GROUP BY serial_number
    )
    SELECT
      failure,
      min(hours) AS min,
      percentile_disc(0.25) WITHIN GROUP (ORDER BY hours) AS p25,
      percentile_disc(0.5) WITHIN GROUP (ORDER BY hours) AS p50,
      percentile_disc(0.75) WITHIN GROUP (ORDER BY hours) AS p75,
      max(hours) AS max,
      count(*) AS count
    FROM per_disk
    GROUP BY failure
    ORDER BY failure;
---
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: disk-failures
spec:
  matrix:
    api:
      - rdd
      - sql
    format:
      - avro
      - parquet
  pipeline:
    code:
      configMap: disk-failures-code
    datasets:
      - name: disks
        source:
          generate:
            function: generate:disks
            rows: 200000
            seed: 1
        columns:
          - name: event_date
            from:
              - date
            type: date
            required: true
          - name: serial_number
            type: string
            required: true
            pattern: ^[A-Z0-9_-]+$
          - name: model
            type: string
            required: true
            pattern: ^[A-Z0-9 ]+$
          - name: failure
            type: boolean
            required: true
          - name: vault_id
            type: int
            required: true
          - name: s9_power_on_hours
            from:
              - s9_power_on_hours
              - smart_9_raw
            type: double
            required: true
        clean:
          deduplicate: true
          maxRejectedPercent: 10
    formats:
      - avro
      - parquet
    queries:
      - name: query1
        sqlFile: query1.sql
        dataframe: queries:query1_dataframe
        rdd: queries:query1_rdd
        results:
          - name: query1
            columns:
              - event_date
              - vault_id
              - failures_count
            ordered: true
      - name: query2
        sqlFile: query2.sql
        dataframe: queries:query2_dataframe
        rdd: queries:query2_rdd
        results:
          - name: query2-1
            columns:
              - model
              - failures_count
            ordered: true
          - name: query2-2
            columns:
              - vault_id
              - failures_count
              - list_of_models
            ordered: true
      - name: query3
        sqlFile: query3.sql
        dataframe: queries:query3_dataframe
        rdd: queries:query3_rdd
        results:
          - name: query3
            columns:
              - failure
              - min
              - p25
              - p50
              - p75
              - max
              - count
            ordered: true
