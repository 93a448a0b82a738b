"""Time and memory for reading large extracts, each in a process of its own. Linux or macOS.

python -m tests.benchmarks.extracts [ROWS [FORM ...]]
"""

import multiprocessing
import random
import resource
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from welch_xl.reading.extracts import as_csv, read_extract

FORMS = ["excel_csv", "copy_to_import_file", "spool", "sap_list", "fixed_width", "html", "xml2003", "xlsx"]


def write(form, count, folder):
    """A year's order lines, a hundred an item, with few quantities alike."""
    from tests.reading.extracts import hosts

    rng = random.Random(0)
    codes = [f"{number:06}" for number in sorted(rng.sample(range(999_999), count // 100))]
    days = [hosts.START + timedelta(day) for day in range(364)]
    rows = [
        hosts.Row(code, hosts.NAMES[index % len(hosts.NAMES)], day, rng.randint(1, 200_000))
        for index, code in enumerate(codes)
        for day in sorted(rng.choices(days, k=100))
    ]
    export = getattr(hosts, form)(rows, random.Random(0))
    return hosts.saved(export, folder), export.options, sum(row.quantity for row in rows)


def read(path, options):
    started = time.process_time()
    printed = as_csv(read_extract(path, "demand", options))
    seconds = time.process_time() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    return seconds, megabytes, sum(int(line.rpartition(",")[2]) for line in printed.splitlines()[1:])


def apart(job, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(job, arguments)


def main(most=500_000, *forms):
    print("| Form | Rows | File, MB | Processor seconds | Memory, MB |\n| --- | --- | --- | --- | --- |")
    for form in forms or FORMS:
        for count in (int(most) // 10, int(most)):
            with tempfile.TemporaryDirectory() as folder:
                path, options, written = apart(write, form, count, Path(folder))
                seconds, megabytes, total = apart(read, path, options)
                if total != written:
                    sys.exit(f"{form}: read {total:,}, but {written:,} was written")
                size = path.stat().st_size / 1e6
            print(f"| {form} | {count:,} | {size:.0f} | {seconds:.1f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
