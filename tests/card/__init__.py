"""The card's websocket command. The card itself is tested in e2e."""
