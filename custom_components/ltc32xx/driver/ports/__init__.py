"""The wires that lead to chips. Everything here blocks."""
