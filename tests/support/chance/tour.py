"""Plays on rows each effect that depends on an unclear point of the datasheet."""

from tests.support.bench import LEDS
from tests.support.examiner.timing import MOVING, RAMP_REST

# The top two bits of an output's register.
BLINK_MODE = 1
GRADATION_MODE = 2


async def tour_rows(user):
    """Have the chip's own timers play the rows, and then the host."""
    rows = user.rows
    random = user.random
    outputs = [pin.output for row in rows for pin in user.lights[row].pins]
    pins = [LEDS.index(output) + 1 for output in outputs]

    def modes():
        registers = user.rig.chip.registers
        return {registers[pin] >> 6 for pin in pins if registers[pin]}

    # The chip's gradation counter starts at dark, so its first ramp must go up.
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
