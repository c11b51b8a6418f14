"""The camera flash: the only thing that may exceed a chip's continuous rating."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, inf

from .chips.chip import Chip
from .errors import RequestError
from .track import Track, steady

# In seconds.
LONGEST_FLASH = 2
# The datasheets rate flashes of up to 10 s, for a tenth of the time.
LONGEST_RATED = 10
DUTY = 0.1


@dataclass(frozen=True, slots=True, eq=False)
class Fire:
    """A request to flash the camera output."""

    seconds: float
    # The camera output's step during the flash.
    step: int

    @classmethod
    def within_ratings(cls, chip: Chip, seconds: float, limit: float) -> Fire:
        """Return the brightest safe flash of at most `limit` mA, or refuse."""
        assert chip.camera is not None
        output = chip.outputs[chip.camera]
        if not 0 < seconds <= LONGEST_FLASH:
            raise RequestError(
                "flash_duration", duration=seconds, longest=LONGEST_FLASH
            )
        # Negated, so that NaN is refused too.
        if not limit >= output.currents[1]:
            raise RequestError("flash_current", lowest=ceil(output.currents[1]))
        step = min(chip.flash_step(chip.camera), output.highest_step(limit))
        return cls(seconds, step)


@dataclass(frozen=True, slots=True)
class CameraFlash:
    """A chip's latest flash, and how long its LED must rest before the next."""

    step: int = 0
    began: float = -inf
    until: float = -inf
    # True until the chip has acknowledged a write without the flash.
    may_be_alight: bool = False
    # When the LED will have rested, if the flash ends on time.
    rested_at: float = -inf

    def check_rested(self, now: float) -> None:
        """Raise a RequestError if the LED must rest for longer before another flash."""
        wait = self._ready_at(now) - now
        if wait > 0:
            raise RequestError("flash_duty", seconds=ceil(wait * 10) / 10)

    def fired(self, request: Fire, now: float) -> CameraFlash:
        """Return the next flash, or refuse it because the LED has not rested."""
        self.check_rested(now)
        return CameraFlash(
            step=request.step,
            began=now,
            until=now + request.seconds,
            may_be_alight=True,
            rested_at=now + request.seconds / DUTY,
        )

    def cut_short(self) -> CameraFlash:
        """Return this flash, to be ended by the next write."""
        return replace(self, until=-inf)

    def over(self, tracks: Sequence[Track], chip: Chip, now: float) -> Sequence[Track]:
        """Return the tracks with the flash in place of the camera's, while it lasts."""
        if now >= self.until:
            return tracks
        return [
            steady(self.step) if index == chip.camera else track
            for index, track in enumerate(tracks)
        ]

    def written(self, planned_at: float, now: float) -> CameraFlash:
        """Return the flash after the chip has acknowledged a write.

        If that write was planned after the flash's end, the flash is now surely dark.
        """
        if not self.may_be_alight or planned_at < self.until:
            return self
        return CameraFlash(rested_at=self._ready_at(now))

    def _ready_at(self, now: float) -> float:
        """Return when the rest ends. A flash that ended late needs a longer rest."""
        if not self.may_be_alight:
            return self.rested_at
        length = min(now - self.began, LONGEST_RATED)
        began = now - length
        return max(self.rested_at, began + length / DUTY)
