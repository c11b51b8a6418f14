# An ESP32 with LTC32xx chips on its I²C pins. Keep ltc32xx.yaml beside this file.
esphome:
  name: hallway-leds
  friendly_name: Hallway LEDs
  # For the encryption under `ota:`. The package itself needs 2026.4.0.
  min_version: 2026.9.0

esp32:
  variant: esp32
  framework:
    type: esp-idf

packages:
  ltc32xx: !include ltc32xx.yaml

i2c:
  sda: GPIO21
  scl: GPIO22
  # At ESPHome's default of 50 kHz, a frame of 18 LEDs takes over 10 ms.
  frequency: 400kHz

wifi:
  ssid: !secret wifi_ssid
  password: !secret wifi_password
  # Power saving delays each request until the radio next wakes.
  power_save_mode: none

api:
  encryption:
    key: !secret api_key

ota:
  - platform: esphome
    encryption:

logger:
  level: INFO
