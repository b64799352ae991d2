"""The numbers of the paper's example (section 4), in SI units."""

__all__ = ["ARRIVAL", "BOUND", "DURATION", "LIMITS", "START", "N"]

N = 7.2722e-5  #: one turn in 24 hours
START = (1000.0, 1000.0, 800.0, 5.0, 3.0, -1.0)
LIMITS = (0.5, 0.5, 0.1)
BOUND = (0.01, 0.01)  #: the uncertainty is at most 0.01 s + 0.01 s², with s = ‖x‖∞
DURATION = 700.0  #: the time axis of Figure 6
ARRIVAL = 520.0  #: the printed time of rendezvous
