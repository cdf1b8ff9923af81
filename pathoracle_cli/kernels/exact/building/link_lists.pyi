from pathoracle_cli.model.arrays import Adjacency, Ints, Reals

def place_links(
    vertices: Ints, lists: tuple[Ints, Ints, Reals, Ints], node: Ints, n: int, target: Adjacency
) -> None: ...
