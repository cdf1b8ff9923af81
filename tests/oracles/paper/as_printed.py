"""§4 to §6.2 of the paper, written out slowly. Only the random samples come from outside."""

import math
from itertools import combinations


class Metric:
    def __init__(self, distances):
        self.d = distances.tolist()

    def nearest(self, v, landmarks):
        """Return ℓ(v), or None if v's component has no landmark."""
        reached = [x for x in landmarks if self.d[v][x] < math.inf]
        return min(reached, key=self.d[v].__getitem__, default=None)

    def radius(self, v, landmarks):
        return min((self.d[v][x] for x in landmarks), default=math.inf)

    def in_a_ball(self, u, v, landmarks):
        return self.d[u][v] < max(self.radius(u, landmarks), self.radius(v, landmarks))

    def joined(self, landmarks):
        return {frozenset((u, v)) for u, v in combinations(landmarks, 2) if self.d[u][v] < math.inf}

    def third_ball_pairs(self, landmarks, above):
        radius = {v: self.radius(v, above) for v in landmarks}
        return {
            frozenset((u, v))
            for u, v in combinations(landmarks, 2)
            if self.d[u][v] < radius[u] / 3 or self.d[u][v] < radius[v] / 3
        }


class Multilevel(Metric):
    """The oracle Λ_h, for the landmarks L_1 to L_h."""

    def __init__(self, distances, levels):
        super().__init__(distances)
        self.levels = levels
        self.pairs = [*map(self.third_ball_pairs, levels, levels[1:]), self.joined(levels[-1])]

    def query(self, u, v):
        if u == v or self.d[u][v] == math.inf or self.in_a_ball(u, v, self.levels[0]):
            return self.d[u][v]
        length = 0
        for landmarks, pairs in zip(self.levels, self.pairs, strict=True):
            a, b = self.nearest(u, landmarks), self.nearest(v, landmarks)
            length += self.d[u][a] + self.d[v][b]
            if a == b or frozenset((a, b)) in pairs:
                return length + self.d[a][b]
            u, v = a, b
        raise AssertionError("the top level holds every pair")


class Basic(Metric):
    """The oracle of §4, for the landmarks A_0 and Thorup and Zwick's samples A_1 to A_(k-1)."""

    def __init__(self, distances, samples):
        super().__init__(distances)
        self.samples = samples
        bunches = {
            frozenset((v, w))
            for sample, above in zip(samples, [*samples[1:], []], strict=True)
            for w in set(sample) - set(above)
            for v in samples[0]
            if v != w and self.d[v][w] < self.radius(v, above)
        }
        self.pairs = [bunches]

    def query(self, u, v):
        if u == v or self.d[u][v] == math.inf or self.in_a_ball(u, v, self.samples[0]):
            return self.d[u][v]
        a, b = self.nearest(u, self.samples[0]), self.nearest(v, self.samples[0])
        legs = self.d[u][a] + self.d[v][b]
        for sample in self.samples:
            pivot = self.nearest(a, sample)
            if pivot == b or frozenset((pivot, b)) in self.pairs[0]:
                return legs + self.d[a][pivot] + self.d[pivot][b]
            a, b = b, a
        raise AssertionError("the last sample is in every bunch")
