"""Other names that planners give to the tables, columns and settings, the surest first.

Case, spacing, plurals and the abbreviations that ``names.key`` knows need no entry.
"""

_TABLES = """
Settings: parameters, plan settings, planning settings, options, config, configuration
Lines: production lines, filling lines, work centres, work centers, machines, resources, capacity
Calendar: line calendar, capacity calendar, production calendar, holidays
Items: item master, item list, products, product master, product list, skus, sku master, sku list, materials
Items: articles, parts
Demand: forecast, demand forecast, sales forecast, weekly demand, weekly forecast, demand plan, requirements
Demand: orders
Inventory: stock, on hand, stock on hand, opening stock, current stock, opening inventory, stock levels
Setup Costs: setup cost matrix, cost matrix, setup matrix costs
Setup Hours: setup times, setup hours matrix, setup time matrix, hours matrix, time matrix
Firm Lots: firm orders, firm planned orders, fixed lots, firm runs, firmed lots
"""

# A name with its table in front has these wordings in that table alone.
_FIELDS = """
Plan start: start, start date, plan start date, first week, planning start, start of plan, horizon start
Plan start: start week
Weeks: horizon, planning horizon, number of weeks, weeks to plan, plan weeks, horizon weeks
Method: planning method, solver
Effort: search effort
Frozen weeks: frozen, freeze weeks, weeks frozen, frozen horizon, frozen period, time fence
Change cost: cost of change, plan change cost
Next start: next plan start
Setting: parameter, option, setting name, name, key
Value: setting value
Item: item code, item no, item id, sku, sku code, sku no, sku id, product code, product no, product id
Item: part no, material no, material code, article no, stock code, code, product, material, part, article
Line: production line, line name, line code, line id, line no, filling line, work centre, work center
Line: machine, resource
Lines/Line: name
Week: week start, week starting, week start date, week commencing, week beginning, week of, w/c, wc
Week: week ending, week end, week end date, week ending date, w/e, we, due date, date, delivery date
Week: ship date, period, day
Hours per week: weekly hours, hours a week, hours week, available hours, regular hours, capacity hours
Hours per week: weekly capacity, hours available, hours, capacity
Mode: line mode, operating mode, run mode
Current setup: initial setup, starting setup, current item, current product, current sku, set up for
Overtime hours: max overtime hours, max overtime, overtime hours per week, overtime limit, ot hours, overtime
Overtime cost: overtime cost per hour, overtime rate, ot cost, ot rate
Hours: available hours, hours available, regular hours, hours per week, capacity
Description: item description, product description, sku description, material description, item name
Description: product name, desc, name
Family: setup family, setup group, product family, item family
Rate: run rate, production rate, line rate, rate per hour, units per hour, cases per hour, line speed, speed
Rate: throughput
Holding cost: holding cost per week, holding cost per unit, holding cost per unit per week, carrying cost
Holding cost: inventory holding cost, inventory cost, storage cost, holding
Safety stock: buffer stock, min stock, safety stock units, safety quantity
Safety weeks: safety stock weeks, weeks of safety stock, safety cover, min cover
Service level: target service level, service level target, service target
Forecast error: forecast std dev, forecast sd, demand std dev, standard deviation, std dev, rmse
Min lot: min lot size, min batch, min batch size, min run, min run size, min order quantity, min quantity, moq
Lot multiple: lot size multiple, batch multiple, order multiple, pallet multiple, rounding value, multiple
Max cover: max weeks cover, max weeks of cover, max cover weeks, max weeks of supply
Demand/Quantity: demand, demand quantity, forecast, forecast quantity, order quantity, units, cases, volume
Firm Lots/Quantity: firm quantity, lot size, lot, units, cases
On hand: quantity on hand, on hand quantity, stock on hand, opening stock, opening inventory, current stock
On hand: in stock, stock, inventory, soh, qoh, balance, quantity, units, cases
"""

_CHOICES = """
optimise: optimize, optimiser, optimizer
mods-nnvo: two-step, mods and nnvo
auto: automatic
average: avg, mean
quick: fast
"""


def _listed(text: str) -> dict[str, list[str]]:
    wordings: dict[str, list[str]] = {}
    for line in text.strip().splitlines():
        name, others = line.split(": ")
        wordings.setdefault(name, []).extend(others.split(", "))
    return wordings


TABLE_WORDINGS = _listed(_TABLES)
FIELD_WORDINGS = _listed(_FIELDS)
CHOICE_WORDINGS = _listed(_CHOICES)
