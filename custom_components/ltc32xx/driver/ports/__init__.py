"""The wires that lead to chips. Their calls block, so none is for the event loop."""
