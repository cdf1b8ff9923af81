"""OpenStreetMap, as PBF or XML. `readers/osm` reads it."""

from __future__ import annotations

from dataclasses import replace

from pathoracle_cli.errors import OptionError
from pathoracle_cli.model.options import PROFILES
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.osm.pbf_parts import is_pbf
from pathoracle_cli.readers.osm.profile import load_profile
from pathoracle_cli.readers.osm.reading import ALWAYS_KEPT
from pathoracle_cli.readers.stream.xml import has_root
from pathoracle_cli.system.messages import option, quoted

WEIGHTS = "seconds", "metres"


def recognise(start: bytes) -> bool:
    return is_pbf(start) or has_root(start, "osm") or has_root(start, "osmChange")


def options_for_a_map(options: RecordedOptions, name: str) -> RecordedOptions:
    """Return the options with all that a map implies. `name` is the file's name, for messages."""
    describes_table = ReadOptions.of(options).describes_table
    if describes_table or options.decimal or options.missing_weight is not None:
        raise OptionError(
            f"{name} is a map, and {option('columns')}, {option('header')}, {option('separator')}, "
            f"{option('decimal')} and {option('missing_weight')} apply to tables. Leave them out."
        )
    if options.coordinates or options.crs is not None:
        raise OptionError(
            f"{name} is a map, and has coordinates. Leave out {option('coordinates')} and "
            f"{option('crs')}."
        )
    if options.weight not in (None, *WEIGHTS):
        raise OptionError(
            f"the {option('weight')} of a map is {' or '.join(WEIGHTS)}, not "
            f"{quoted(str(options.weight))}."
        )
    if options.profile_rules is None:
        default = PROFILES[0]
        options = replace(options, profile=default, profile_rules=load_profile(default).as_text())
    kept = list(dict.fromkeys([*ALWAYS_KEPT, *options.kept_names]))
    return replace(
        options.with_names("keep", kept),
        directed=not options.undirected,
        weight=None if options.unweighted else options.weight or WEIGHTS[0],
        own_coordinates=False,
    )
