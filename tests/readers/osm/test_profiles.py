"""A user's own profile."""

import pytest
from support import run
from tiny_maps import TinyMap

import pathoracle_cli as pathoracle
from pathoracle_cli.model.options import PROFILES
from pathoracle_cli.readers.osm.profile import OWN_FOLDER, load_profile, recorded_profile

STREETS = TinyMap([("1 2", ""), ("2 3", "highway=primary"), ("3 4", "access=private, hgv=yes")])


def test_the_package_has_just_the_profiles_that_it_names():
    assert sorted(path.stem for path in OWN_FOLDER.iterdir()) == sorted(PROFILES)


@pytest.mark.parametrize("name", PROFILES)
def test_a_copy_and_a_record_of_a_profile_are_that_profile(tmp_path, name):
    text = (OWN_FOLDER / f"{name}.toml").read_text(encoding="utf-8")
    (tmp_path / "copy.toml").write_text(text, encoding="utf-16", newline="\r\n")
    profile = load_profile(name)
    assert load_profile(tmp_path / "copy.toml") == profile == recorded_profile(profile.as_text())


def test_a_profile_changes_only_what_it_names(tmp_path):
    (tmp_path / "base.toml").write_text('extends = "car"\n[roads]\nresidential = 36\n')
    (tmp_path / "lorry.toml").write_text('extends = "base.toml"\nvehicles = ["hgv"]\n')
    by_car = STREETS.build(tmp_path).route(2, 3).distance
    index = STREETS.build(tmp_path, profile=tmp_path / "lorry.toml")
    assert index.distances([1, 2, 3], [2, 3, 4]).tolist() == [11.132, by_car, 11.132]
    assert index.inspect()["read_options"]["profile"] == "lorry.toml"


def test_a_speed_of_zero_closes_a_road(tmp_path):
    for change in "roads.primary = 0", "slow.highway.primary = 0":
        (tmp_path / "own.toml").write_text(f'extends = "car"\n{change}\n')
        assert sorted(STREETS.build(tmp_path, profile=tmp_path / "own.toml").labels()) == [1, 2]


def test_verify_needs_no_file_of_the_profile(tmp_path):
    (tmp_path / "own.toml").write_text('extends = "bike"\ntop_speed = 7\n')
    index = STREETS.build(tmp_path, profile=tmp_path / "own.toml")
    (tmp_path / "own.toml").unlink()
    assert pathoracle.verify(index.path, tmp_path / "map.osm").problems == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('extends = "car"\ntop_sped = 3', 'key "top_sped" is unknown. Is it top_speed'),
        ('extends = "car"\n[colours]\nred = 3', 'key "colours" is unknown. The keys are'),
        ('extends = "car"\n[roads]\nroad = 3\ntop_speed = 9', "roads has the key top_speed"),
        ('extends = "car"\ntop_speed = 0', "top_speed must be a speed"),
        ('extends = "car"\ntop_speed = nan', "top_speed must be a speed"),
        ('extends = "car"\ntop_speed = true', "top_speed must be a speed"),
        ('extends = "car"\nroads.road = "30"', 'roads.road must be a speed .* not "30"'),
        ('extends = "car"\nroads = 30', "roads must be a table"),
        ('extends = "car"\nslow.surface = 30', "slow.surface must be a table"),
        ('extends = "car"\naccess.private = "yes"', 'access.private must be "open"'),
        ('extends = "car"\nvehicles = "hgv"', "vehicles must be a list"),
        ('extends = "car"\nclosed.toll = [true]', "closed.toll must be a list of texts"),
        ('extends = "car"\nobeys_oneway = "no"', "must be true or false"),
        ('extends = "lorry"', 'there is no profile "lorry"'),
        ('extends = "absent.toml"', "absent.toml: No such file"),
        ('extends = "own.toml"', "in a circle"),
        ("top_speed = 3", "has no vehicles"),
        ("top_speed 3", "not valid TOML.* line 1"),
        ("x = " + "[" * 5000, "not valid TOML"),
        ("#" * (2 << 20), "too large"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_wrong_profile_is_refused(tmp_path, text, message):
    (tmp_path / "own.toml").write_text(text)
    with pytest.raises(pathoracle.PathOracleError, match=message):
        load_profile(tmp_path / "own.toml")


def test_the_command_takes_a_name_or_a_file_and_never_replaces_it(tmp_path):
    words = "build", STREETS.write(tmp_path), "--profile"
    assert "Profile  foot" in run(*words, "foot", "-o", tmp_path / "i")[1]
    assert "Choose car, bike, foot" in run(*words, "walk", "-o", tmp_path / "i", status=2)[1]
    (own := tmp_path / "own.toml").write_text('extends = "car"')
    assert "overwrite the input" in run(*words, own, "-o", own, status=2)[1]
