# The shipped package on ESPHome's Linux platform. The program listens on every
# interface, so it must only run in a network namespace that has nothing but loopback.
esphome:
  name: hallway-leds
  friendly_name: Hallway

host:

packages:
  ltc32xx: !include ../../../esphome/ltc32xx.yaml

i2c:
  # No such node exists: i2c_dev.c answers for it.
  device: /dev/i2c-simulated
  scan: false

api:
  reboot_timeout: 0s

mdns:
  disabled: true

logger:
  level: INFO
