from reproduce.papers.bando.limits import extreme_weight


def test_only_a_weight_beyond_its_limits_is_explained():
    assert extreme_weight("r", -6, -6, 12) == extreme_weight("r", 12, -6, 12) == ""
    assert "slowly" in extreme_weight("r", 12.5, -6, 12)
    assert "too small" in extreme_weight("r", -7, -6, 12)
    assert "from −6 to 12" in extreme_weight("r", 1e7, -6, 12)
