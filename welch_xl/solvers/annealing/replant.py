"""The largest move: take a few related items out of some weeks, and put each back by Wagner-Whitin."""

import math

from welch_xl.solvers.annealing.chain import FAMILY_DRAWS, NONE, PICKED, Chain, draw, is_chosen, uniform
from welch_xl.solvers.annealing.compiling import kernel
from welch_xl.solvers.annealing.journal import touch_item
from welch_xl.solvers.annealing.moves import pick_stretch
from welch_xl.solvers.annealing.orders import cheapest_place, drop_run, put_in

REACH_WEEKS = 5


@kernel
def replant(chain: Chain, week: int, temperature: float) -> None:
    """The items go back one by one, the weightier first.

    The first would pay for a whole family's changeover alone, and so choose too few weeks. Each is
    therefore charged only its share, by weight, among the items that are still to come.
    """
    if draw(chain, 2):
        family = draw(chain, FAMILY_DRAWS)
        count = chain.families[family, 0]
        for index in range(count):
            chain.lists[PICKED, index] = chain.families[family, 1 + index]
    else:
        count = pick_stretch(chain, week, 5)
    first, end = (
        max(0, week - draw(chain, REACH_WEEKS)),
        min(chain.week_count, week + 1 + draw(chain, REACH_WEEKS)),
    )
    weight, sharing = 0.0, min(1.0, uniform(chain) * 1.5)
    for index in range(count):
        weight += chain.items[chain.lists[PICKED, index]].weight
        for other_week in range(first, end):
            drop_run(chain, chain.lists[PICKED, index], other_week)
    for left in range(count, 0, -1):
        index, rival = draw(chain, left), draw(chain, left)
        if chain.items[chain.lists[PICKED, rival]].weight > chain.items[chain.lists[PICKED, index]].weight:
            index = rival
        item = chain.lists[PICKED, index]
        chain.lists[PICKED, index] = chain.lists[PICKED, left - 1]
        own = chain.items[item].weight
        _plant(chain, item, first, end, 1 - sharing * (1 - own / max(weight, own)), temperature)
        weight -= own


@kernel
def _plant(chain: Chain, item: int, first: int, end: int, share: float, temperature: float) -> None:
    """A run's setup cost is that of its cheapest place in the week, and hours cost the week's price."""
    nodes = chain.nodes
    previous, following = first - 1, end
    while previous >= 0 and not is_chosen(chain, item, previous):
        previous -= 1
    while following < chain.week_count and not is_chosen(chain, item, following):
        following += 1
    chain.work += (end - first) ** 2 // 3
    for index in range(first, end + 1):
        week = index if index < end else following
        node = nodes[week]
        node.distance, node.parent = _cover_cost(chain, item, previous, week), NONE
        for earlier in range(first, index):
            cost = nodes[earlier].distance + _cover_cost(chain, item, earlier, week)
            if cost < node.distance:
                node.distance, node.parent = cost, earlier
        if index < end and chain.cells[item, week].free:
            node.place, cost = cheapest_place(chain, week, item, item)
            cost += 1.5 * temperature * (uniform(chain) - 0.5)
            cost -= (1 - share) * max(0.0, cost - chain.items[item].least_link)
            node.distance += cost + chain.cells[item, week].charge
        elif index < end:
            node.distance = math.inf
    touch_item(chain, item)
    week = nodes[following].parent
    while week != NONE:
        put_in(chain, item, week, nodes[week].place)
        week = nodes[week].parent


@kernel
def _cover_cost(chain: Chain, item: int, week: int, until: int) -> float:
    """The cost of making in ``week`` all that is wanted from then up to ``until``, less a constant."""
    prices = chain.items[item]
    wanted = chain.cells[item, until - 1].wanted if until else 0.0
    if week == NONE:
        return float(prices.short_price * wanted)
    hours = wanted - (chain.cells[item, week - 1].wanted if week else 0.0)
    cost = hours * (chain.weeks[week].price - prices.holding * week)
    cost += prices.holding * max(0.0, prices.least - hours) * (until - week)
    return float(cost + prices.cover_price * max(0.0, wanted - chain.cells[item, week].ceiling))
