"""Random maps with random rules, and a search that knows only the map as it was drawn."""

import random
from collections import Counter, defaultdict
from itertools import pairwise

import networkx
import pyproj
from tiny_maps import TinyMap, tags_of
from turn_checks import Walker

EARTH = pyproj.Geod(ellps="WGS84")
# Each edge is rounded to a millimetre.
TOLERANCE = 0.02


def random_map(seed, local_share):
    """Draw a map and its turns. Few junctions give loops, parallel streets and overlapping bans."""
    chance = random.Random(seed)
    junctions, bend, tiny = range(1, chance.randint(8, 14)), 100, TinyMap([])
    for _ in range(chance.randint(len(junctions), len(junctions) + 5)):
        nodes = [chance.choice(junctions)]
        for junction in chance.choices(junctions, k=chance.choice([1, 1, 1, 2])):
            bends = list(range(bend, bend := bend + chance.randint(2 * (junction == nodes[-1]), 2)))
            nodes += [*bends, junction]
        tags = [f"oneway={chance.choice(['no', 'no', 'no', 'no', 'yes', '-1'])}"]
        tags += ["access=destination"] * (chance.random() < local_share)
        # Some streets are drawn as two ways that merely join.
        cut = chance.randrange(2 * len(nodes))
        parts = [nodes[: cut + 1], nodes[cut:]] if 0 < cut < len(nodes) - 1 else [nodes]
        tiny.ways += [(" ".join(map(str, part)), ", ".join(tags)) for part in parts]
    for node in [*junctions, *range(100, bend)]:
        tiny.positions[node] = (
            round(chance.uniform(0, 0.01), 7),
            round(chance.uniform(50, 50.01), 7),
        )
        if chance.random() < 0.04:
            tiny.node_tags[node] = "barrier=bollard"
    turns = [random_turn(tiny, chance) for _ in range(chance.randint(10, 50))]
    return tiny, [turn for turn in turns if turn]


def random_turn(tiny, chance):
    """Add a relation, and return its kind and its ways, each with whether it is taken as drawn."""

    def ends(way, forward):
        nodes = tiny.nodes_of(way)
        return (nodes[0], nodes[-1]) if forward else (nodes[-1], nodes[0])

    passes = [(way, x) for way in range(1, len(tiny.ways) + 1) for x in (True, False)]
    passes = [one for one in passes if len(set(ends(*one))) == 2]
    route = [chance.choice(passes)]
    for _ in range(chance.choice([1, 1, 1, 2, 2, 3])):
        onward = [x for x in passes if ends(*x)[0] == ends(*route[-1])[1]]
        route += chance.choices(onward, [1 if way == route[-1][0] else 8 for way, _ in onward])
    corners = [ends(*one)[1] for one in route[:-1]]
    may_be_read_backwards = (
        len(corners) > 1
        and corners[-1] in tiny.nodes_of(route[0][0])
        and corners[0] in tiny.nodes_of(route[-1][0])
    )
    if len(set(corners)) < len(corners) or may_be_read_backwards:
        return None
    vias = [f"via=w{way}" for way, _ in route[1:-1]] or [f"via=n{corners[0]}"]
    members = [f"from=w{route[0][0]}", *vias, f"to=w{route[-1][0]}"]
    kind = chance.choice(["no_left_turn", "no_right_turn", "no_u_turn", "only_straight_on"])
    tiny.relations.append((f"restriction={kind}", " ".join(chance.sample(members, len(members)))))
    return kind, route


class Motorist(Walker):
    """A walker on a map. A step is a way, the position in it of a node, and that of the next."""

    start = (), "anywhere"

    def __init__(self, tiny, turns):
        self.tiny, self.exits, self.touches = tiny, defaultdict(list), Counter()
        self.ends, self.lengths, way_ends = {}, {}, set()
        for way, (_, text) in enumerate(tiny.ways, 1):
            nodes, oneway = tiny.nodes_of(way), tags_of(text)["oneway"]
            way_ends |= {nodes[0], nodes[-1]}
            for i, j in pairwise(range(len(nodes))):
                self.touches.update([nodes[i], nodes[j]])
                length = EARTH.inv(*tiny.position(nodes[i]), *tiny.position(nodes[j]))[2]
                for step, closed in ((way, i, j), "-1"), ((way, j, i), "yes"):
                    if oneway != closed:
                        self.exits[nodes[step[1]]].append(step)
                        self.ends[step], self.lengths[step] = (
                            (nodes[step[1]], nodes[step[2]]),
                            length,
                        )
        special = way_ends | set(tiny.node_tags)
        self.vertices = sorted(v for v, count in self.touches.items() if count > 2 or v in special)
        rules = [(kind, self.steps_of(route)) for kind, route in turns]
        self.rules = [rule for rule in rules if all(step in self.ends for step in rule[1])]
        self.main, self.local = self.classify()

    def close_ways(self, ways):
        """Close these ways. The map's vertices and rules stay as they are."""
        self.ends = {step: ends for step, ends in self.ends.items() if step[0] not in ways}
        for v, steps in self.exits.items():
            self.exits[v] = [step for step in steps if step in self.ends]
        for way in ways:
            for segment in pairwise(self.tiny.nodes_of(way)):
                self.touches.subtract(segment)
        self.main, self.local = self.classify()

    def steps_of(self, route):
        """Return the from way's last step, all steps of the via ways, and the to way's first."""
        passes = []
        for way, forward in route:
            positions = range(len(self.tiny.nodes_of(way)))[:: 1 if forward else -1]
            passes.append([(way, i, j) for i, j in pairwise(positions)])
        return passes[0][-1], *(step for steps in passes[1:-1] for step in steps), passes[-1][0]

    def classify(self):
        """Return the main steps and the local ones, as docs/maps.md defines them."""

        def corner(way, position, other):
            node = self.tiny.nodes_of(way)[position]
            return (way, position, other) if node in self.tiny.node_tags else node

        def parts(steps):
            arcs = {(way, i, j): (corner(way, i, j), corner(way, j, i)) for way, i, j in steps}
            for part in networkx.strongly_connected_components(
                networkx.DiGraph(list(arcs.values()))
            ):
                yield {step for step, ends in arcs.items() if part.issuperset(ends)}

        def darts(steps):
            return sum(self.ends[step][0] in self.vertices for step in steps)

        main, local = set(), set()
        for whole in parts(self.ends):
            public = [step for step in whole if "destination" not in self.tiny.ways[step[0] - 1][1]]
            *_, second, first = sorted([set(), set(), *parts(public)], key=darts)
            main |= first if darts(first) > darts(second) else set()
            local |= whole - main
        return main, local

    def moves(self, v, past):
        recent, stage = past
        for step in self.exits[v]:
            if self.is_allowed(v, recent, step) and not (stage == "arriving" and step in self.main):
                later = "on main" if step in self.main else "anywhere"
                if step in self.local and stage != "anywhere":
                    later = "arriving"
                yield (
                    self.ends[step][1],
                    (self.worth_keeping((*recent, step)), later),
                    self.lengths[step],
                )

    def is_allowed(self, v, recent, step):
        if not recent:
            return True
        way, i, j = recent[-1]
        turns_round = step == (way, j, i)
        if v in self.tiny.node_tags and not turns_round:
            return False
        could_go_on = len(self.exits[v]) == self.touches[v] == 2 and v not in self.tiny.node_tags
        if turns_round and could_go_on:
            return False
        for kind, steps in self.rules:
            for done in range(1, len(steps)):
                if recent[-done:] == steps[:done]:
                    if kind.startswith("only_") and step != steps[done]:
                        return False
                    if kind.startswith("no_") and (*recent[-done:], step) == steps:
                        return False
        return True

    def worth_keeping(self, recent):
        ends = (recent[i:] for i in range(len(recent)))
        begun = (end for end in ends if any(steps[: len(end)] == end for _, steps in self.rules))
        return next(begun, recent[-1:])
