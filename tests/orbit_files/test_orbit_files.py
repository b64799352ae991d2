import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from sgp4.io import fix_checksum

from reproduce.base.errors import InputError
from reproduce.cli.relative import show_relative
from reproduce.orbit import EARTH, elements_to_state, inertial_to_relative, propagate
from reproduce.orbit_files import load_pair, relative_motion

START = datetime(2026, 1, 10)
RADIUS = (EARTH.mu / (15.2 * 2 * np.pi / 86400) ** 2) ** (1 / 3)


def tle(number, name="", day=10.0, node=150.0, anomaly=30.0):
    first = f"1 {number:05d}U 26001A   26{day:012.8f}  .00000000  00000+0  00000+0 0  999"
    second = f"2 {number:05d}  97.4000 {node:8.4f} 0001000  90.0000 {anomaly:8.4f} 15.20000000    1"
    return f"{name}\n{fix_checksum(first)}\n{fix_checksum(second)}\n".lstrip()


OMM = """CCSDS_OMM_VERS = 2.0
CREATION_DATE = 2026-01-10T00:00:00
ORIGINATOR = TEST
OBJECT_NAME = TWO
OBJECT_ID = 2026-001B
CENTER_NAME = EARTH
REF_FRAME = TEME
TIME_SYSTEM = UTC
MEAN_ELEMENT_THEORY = SGP4
EPOCH = 2026-010T00:00:00
MEAN_MOTION = 15.2
ECCENTRICITY = 0.0001
INCLINATION = 97.4
RA_OF_ASC_NODE = 150.01
ARG_OF_PERICENTER = 90
MEAN_ANOMALY = 30
NORAD_CAT_ID = 2
BSTAR = 0
MEAN_MOTION_DOT = 0
MEAN_MOTION_DDOT = 0
"""
PAIR = tle(1, "ONE") + tle(2, "TWO", node=150.01)


def oem(name, times, states, frame="EME2000", start=START):
    stamps = [(start + timedelta(seconds=float(t))).isoformat() for t in times]
    rows = [
        " ".join([t, *(f"{v:.9f}" for v in s / 1e3)]) for t, s in zip(stamps, states, strict=True)
    ]
    return (
        f"CCSDS_OEM_VERS = 2.0\nCREATION_DATE = {stamps[0]}\nORIGINATOR = TEST\nMETA_START\n"
        f"OBJECT_NAME = {name}\nOBJECT_ID = {name}\nCENTER_NAME = EARTH\nREF_FRAME = {frame}\n"
        f"TIME_SYSTEM = UTC\nSTART_TIME = {stamps[0]}\nSTOP_TIME = {stamps[-1]}\nMETA_STOP\n"
    ) + "\n".join(rows)


ORBITS = [elements_to_state([7e6, e, 1.7, 0.3, 0.2, 0.1]) for e in (0.01, 0.0101)]
TIMES = np.arange(0, 7201, 1800)
OEMS = [oem(name, TIMES, propagate(state, TIMES)) for name, state in zip("AB", ORBITS, strict=True)]


@pytest.fixture
def save(tmp_path):
    def write(*texts, encoding="utf-8"):
        paths = [tmp_path / f"orbit{index}.txt" for index in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        return paths

    return write


def test_a_difference_of_nodes_swings_the_deputy_across_the_plane(save):
    motion = relative_motion(load_pair(save(PAIR)))
    swing = RADIUS * np.radians(0.01) * np.sin(np.radians(97.4))
    assert motion.actual[:, 2].max() == pytest.approx(swing, rel=3e-3)
    assert not motion.warnings


def test_an_omm_and_a_tle_of_the_same_elements_agree(save):
    from_tle = load_pair(save(PAIR)).deputy_state
    np.testing.assert_allclose(load_pair(save(tle(1), OMM)).deputy_state, from_tle, atol=1e-3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("texts", [[PAIR], [tle(1), OMM], OEMS])
def test_files_read_the_same_from_windows_with_blank_lines(save, texts, encoding):
    clean = load_pair(save(*texts)).deputy_state
    messy = ["\r\n" + text.replace("\n", "  \r\n\r\n") for text in texts]
    np.testing.assert_array_equal(load_pair(save(*messy, encoding=encoding)).deputy_state, clean)


def test_a_sparse_ephemeris_is_filled_in_by_flying_it(save):
    motion = relative_motion(load_pair(save(*OEMS)))
    truth = inertial_to_relative(*(propagate(state, motion.times) for state in ORBITS))
    np.testing.assert_allclose(motion.actual, truth[:, :3], atol=0.01)
    assert motion.error("j2").max() < 0.02 < motion.error("eccentric").max()
    assert motion.error("eccentric").max() < motion.error("hcw").max()
    assert "ends after 1.2" in relative_motion(load_pair(save(*OEMS)), 3).warnings[0]


def test_spacecraft_and_epochs_can_be_chosen(save):
    paths = save(PAIR + tle(3, "0 THREE", day=13) + tle(1, "ONE", day=13.5))
    assert "3 spacecraft" in load_pair(paths).warnings[0]
    pair = load_pair(paths, chief="three", deputy="00001")
    assert (pair.chief_name, pair.deputy.epoch) == ("THREE", datetime(2026, 1, 13, 12))
    assert not pair.warnings
    assert load_pair(paths, "3", "1", epoch=START).deputy.epoch == START
    assert "3.0 days" in load_pair(paths, "TWO", "THREE").warnings[0]
    with pytest.raises(InputError, match="Did you mean 'THREE'"):
        load_pair(paths, chief="tree")


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([PAIR.replace("150.0100", "150.0200")], "line 6: bad checksum"),
        ([PAIR.replace("  97.4", " 97.4")], "line 3: a TLE line has 69 characters"),
        ([PAIR[:-70]], "ends before line 2"),
        ([tle(1)], "needs a second spacecraft"),
        (["name,x\n1,2"], "holds no TLE"),
        ([tle(1), OEMS[1]], "frames differ"),
        ([OEMS[0], OEMS[1].replace("= UTC", "= TAI")], "time systems differ"),
        ([OEMS[0], OEMS[1].replace("2026-", "2027-")], "does not cover"),
        ([OEMS[0], OEMS[1].replace("EARTH", "MARS")], "CENTER_NAME must be EARTH"),
        ([OEMS[0], OEMS[1].rpartition(" ")[0]], "line 17: expected a time and six numbers"),
        ([OEMS[0], oem("B", TIMES, 1e3 * propagate(ORBITS[1], TIMES))], "km and km/s"),
        ([tle(1), OMM.replace("SGP4", "DSST")], "only SGP4"),
        ([tle(1), OMM.replace("INCLINATION = 97.4\n", "")], "(?i)inclination"),
        ([tle(1), OMM.replace("= 15.2", "= 19")], "decayed|inside the Earth|eccentricity"),
    ],
)
def test_bad_files_are_refused_with_their_cause(save, texts, message):
    with pytest.raises(InputError, match=message):
        load_pair(save(*texts))


def test_names_stay_text_and_never_become_a_path(save, tmp_path, capsys):
    name = r"../../$\frac$ <b>"
    paths = save(tle(1, name) + tle(2, "\x1b[2J", node=150.01))
    show_relative(paths, tmp_path / "out", True, None, None, None, 1.0)
    summary = json.loads(capsys.readouterr().out)
    assert (summary["chief"], summary["deputy"]) == (name, "[2J")
    assert summary["normal"][0] < 0 < summary["normal"][1]
    assert [str(path) for path in tmp_path.glob("out/relative/*.png")] == [summary["figure"]]


def test_terrasar_x_and_tandem_x_fly_their_helix(outside_data):
    path = relative_motion(load_pair([outside_data / "terrasarx_tandemx_pair.tle"])).actual
    assert path.min(axis=0) == pytest.approx([-232, -448, -286], abs=3)
    assert path.max(axis=0) == pytest.approx([232, 480, 286], abs=3)


def test_hcw_fails_on_the_eccentric_orbit_of_mms(outside_data):
    motion = relative_motion(load_pair([outside_data / "mms_1-4_2026-05.tle"], "MMS 1", "MMS 3"))
    assert motion.error("hcw").max() > 3 * motion.error("eccentric").max()


def test_j2_beats_two_body_gravity_by_far_on_a_real_day_of_grace(outside_data, save):
    table = np.loadtxt(
        outside_data / "grace_2010-07-27_earthfixed_60s.csv",
        delimiter=",",
        skiprows=1,
        usecols=range(13),
    )
    times, units = table[:, 0], np.repeat([1e3, 0.1], 3)
    day = datetime(2010, 7, 27)
    texts = [
        oem(name, times, table[:, k : k + 6] * units, "ITRF", day)
        for name, k in (("A", 1), ("B", 7))
    ]
    motion = relative_motion(load_pair(save(*texts)), orbits=15)
    ranges = np.linalg.norm(motion.actual, axis=1)
    assert 224e3 < ranges.min() < ranges.max() < 228.5e3
    assert motion.error("two_body").max() > 10 * motion.error("j2").max()
