name: Board report
description: Tell us what a real chip does, whether it works or not.
body:
  - type: markdown
    attributes:
      value: >-
        The integration has been checked only against simulators, so "it all works" is news too.
        On an LTC3220, first choose **Configure** and then **Check the board next**. The
        diagnostics then have your answers.
  - type: input
    id: board
    attributes:
      label: Chip and board
      placeholder: LTC3220 on a DC1265A-A
    validations:
      required: true
  - type: input
    id: host
    attributes:
      label: What it is wired to
      placeholder: Raspberry Pi 4, a USB adapter, or an ESP32 with ESPHome
    validations:
      required: true
  - type: textarea
    id: seen
    attributes:
      label: What you saw
      description: >-
        For anything that went wrong, say what you did and what the LEDs did. The steps of
        "Five minutes with a board" in docs/limits.md are a good start.
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Choose **Download diagnostics** in the chip's menu, and drop the file here. It holds no
        keys, but it does have the names of your lights and alerts, and an ESPHome device's
        name and MAC address. If the chip could not be added, give the message instead.
    validations:
      required: true
