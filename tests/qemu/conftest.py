"""Imports the driver without its parent package, which needs Home Assistant."""

from pathlib import Path
import sys

sys.path.append(str(Path(__file__).parents[2] / "custom_components" / "ltc32xx"))
