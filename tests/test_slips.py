from maintenance.slips import slips_in

SOURCE = """def f(x, n=1 + 1):
    if x + 1 > 0:
        raise ValueError(f"{x - 1}")
    for k in range(n - 1):
        γ = 3 * x[k + 1] - (-x[0])
    return (
        γ
        + 1e-3
    )
""".encode()


def test_slips_fall_on_the_arithmetic_and_spare_the_bookkeeping():
    planted = [slip.planted_in(SOURCE).split(b"\n")[slip.line - 1] for slip in slips_in("", SOURCE)]
    assert [line.decode().strip() for line in planted] == [
        "γ = 3 * x[k + 1] + (-x[0])",
        "γ = 6 * x[k + 1] - (-x[0])",
        "- 1e-3",
    ]
