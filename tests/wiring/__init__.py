"""Finding a chip's adapter or GPIO chip."""
