"""Takes rows through all that an LTC3220's open points could spoil."""

from tests.support.bench import LEDS
from tests.support.examiner.timing import MOVING, RAMP_REST

# The top two bits of an output's register.
BLINK_MODE, GRADATION_MODE = 1, 2


async def tour_rows(user):
    """Have the chip's own timers play the rows, and then the host."""
    rows, random = user.rows, user.random
    pins = [LEDS.index(p.output) + 1 for row in rows for p in user.lights[row].pins]

    def modes():
        registers = user.rig.chip.registers
        return {registers[pin] >> 6 for pin in pins if registers[pin]}

    # The counter starts at dark, so only a fade up can be its first.
    await user.send(rows, is_on=False)
    await user.send(rows, is_on=True, transition=0.24)
    await user.wait(0.45)
    await user.send(rows, is_on=False, transition=0.24)
    await user.wait(0.45)

    await user.send(rows, is_on=True, effect="gradation_fast")
    assert modes() == {GRADATION_MODE}
    await user.wait(RAMP_REST + 0.85)
    await user.send(rows, is_on=True, effect="blink")
    assert modes() == {BLINK_MODE}
    await user.fill()
    await user.wait(2)

    await user.send(rows, is_on=True, effect=random.choice(MOVING))
    await user.wait(0.25)
    await user.send_alert(rows, {"cycles": 1, "period": 0.3})
    await user.wait(0.6)
    assert not user.rig.chip.gambles
