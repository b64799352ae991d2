"""Each module times one part of the project beside a peer, in its function `measure`."""
