"""A user's program that touches everything that release 1.0 made public. It must run unchanged for ever.

It works in the current folder, and imports nothing private.
"""

import inspect
import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import welch_xl
import welch_xl.addin.functions
import welch_xl.addin.macros


def run(words, status=0):
    done = subprocess.run([sys.executable, "-m", "welch_xl", *words.split()], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout


# The commands, with every flag
assert welch_xl.__version__ in run("--version")
two_step = "--method mods-nnvo --setup-estimate min --effort quick --seed 1"
run("new blank.xlsx")
run("plan blank.xlsx", status=2)
run("new plant.xlsx --example")
run(f"demo {two_step} --out demo.xlsx --json demo.json")
Path("plant").mkdir()
for name, text in {
    "settings": "Setting,Value\nPlan start,2027-01-04\nWeeks,2",
    "lines": "Line,Hours per week\nL1,10",
    "items": "Item,Rate,Holding cost\nA,10,1",
    "demand": "Item,2027-01-04,2027-01-11\nA,120,30",
    "inventory": "Item,On hand\nA,0",
    "setup_costs": "From,Idle,*\nIdle,,5\n*,5,5",
    "setup_hours": "From,Idle,*\nIdle,,0\n*,0,0",
}.items():
    Path(f"plant/{name}.csv").write_text(text)
planned = json.loads(run(f"plan plant {two_step} --out week.xlsx --json -"))
assert json.loads(run("check week.xlsx --out checked.xlsx --json -"))["runs"] == planned["runs"]
Path("orders.csv").write_text("WH;C;D;Q\n1;A;12/01/2027;4.000\n2;A;12/01/2027;900\n1;A;19/01/2027;500\n")
Path("stock.csv").write_text("Item,On hand\nA,5\n")
columns = "--item C --date D --quantity Q --decimals 2 --date-order dmy --decimal-mark comma --filter WH=1"
Path("demand.csv").write_text(run(f"read orders.csv --as demand {columns}"))
assert run("read demo.xlsx --as inventory --sheet Inventory").count("\n") > 30
files = "--demand demand.csv --inventory stock.csv --start 2027-01-11 --out next.xlsx --json -"
refreshed = json.loads(run(f"refresh week.xlsx {files} {two_step}"))
assert (refreshed["runs"][0]["week"], sum(each["quantity"] for each in refreshed["runs"])) == (
    "2027-01-11",
    40,
)
run("build-addin welch_xl.xlam")
for command in ("install", "uninstall", "doctor"):
    run(f"{command} --help")

# The JSON
assert (planned["method"], planned["baseline_total"], planned["lower_bound"]) == ("mods-nnvo", 20, None)
assert [planned["cost"][term] for term in ("setup", "holding", "overtime", "total")] == [20, 0, 0, 20]
assert [planned["runs"][0][key] for key in ("line", "week", "item", "quantity")] == [
    "L1",
    "2027-01-04",
    "A",
    100,
]
late = planned["exceptions"][0]
assert [late[key] for key in ("kind", "line", "week", "item", "quantity")] == [
    "late",
    "L1",
    "2027-01-04",
    "A",
    20,
]
assert (late["hours"], "20 short" in late["message"]) == (2, True)

# Python
problem, told = welch_xl.load(path="plant"), []
result = welch_xl.plan(
    problem=problem,
    method="optimise",
    setup_estimate="auto",
    effort="quick",
    seed=0,
    progress=lambda message, fraction: told.append(message),
)
assert told
assert (isinstance(result, welch_xl.Result), isinstance(result.problem, welch_xl.Problem)) == (True, True)
assert (result.method, result.baseline_total, result.lower_bound, result.valid) == (
    "optimise",
    20,
    None,
    True,
)
assert (result.cost.setup, result.cost.holding, result.cost.overtime, result.cost.total) == (20, 0, 0, 20)
assert result.runs[["line", "week", "item", "quantity"]].values.tolist()[1] == [
    "L1",
    date(2027, 1, 11),
    "A",
    50,
]
assert (result.lots.loc["A"].tolist(), result.stock.loc["A", date(2027, 1, 4)]) == ([100, 50], -20)
hours = [f"{kind}_hours" for kind in ("regular", "run", "changeover", "overtime", "spare")]
assert result.load[["line", "week", *hours]].values.tolist()[1][2:] == [10, 5, 0, 0, 5]
assert set(late) <= set(result.exceptions.columns)
assert result.to_dict()["runs"] == planned["runs"]
welch_xl.write(result=result, path="written.xlsx")
assert welch_xl.evaluate(welch_xl.load("written.xlsx")).cost.total == 20
assert not welch_xl.evaluate(problem=problem, runs=result.runs.assign(quantity=101)).valid
faults = ()
try:
    welch_xl.load("blank.xlsx")
except welch_xl.InputError as error:
    faults = error.faults
assert faults
assert issubclass(welch_xl.InputError, ValueError)

# What installed add-ins and planners' formulas call by name
for macro in ("plan", "check", "refresh", "new_blank", "new_example", "show_help"):
    inspect.signature(getattr(welch_xl.addin.macros, macro)).bind()
matrix = [[None, "Idle", "A", "B"], ["Idle", None, 1.0, 9.0], ["A", 1.0, None, 2.0], ["B", 1.0, 1.0, None]]
week = (matrix, [["B", "A"]], "Idle", "Idle", None)
for name, arguments, answer in (
    ("WELCH_NN", week, [["A", "B"]]),
    ("WELCH_NNVO", week, [["A", "B"]]),
    ("WELCH_BEST_SEQUENCE", week, [["A", "B"]]),
    ("WELCH_SEQUENCE_COST", week, [[11]]),
    ("WELCH_MODS", ([[0.0, 100.0]], 60.0, 1.0, 1.0, 5.0, 10.0), [[50, 50]]),
    ("WELCH_NET_REQUIREMENTS", ([[30.0, 30.0]], 50.0, 10.0), [[0, 20]]),
    ("WELCH_SAFETY_STOCK", ([[10.0, 20.0]], 15.0, 1.0, 0.5, 1.0, 0.0), [[20, 15]]),
):
    assert getattr(welch_xl.addin.functions, name)(*arguments) == answer, name
print("All of it works.")
